import { FlowEditor } from './flow.editor';
import { CUSTOMERS_GROUP } from './realm.file';
import { FIRST_BROKER_FLOW, JOINS_BY_EMAIL, POST_BROKER_FLOW } from './realm.flows';
import type { RealmWork } from './realm.work';

const PROVIDERS = '/identity-provider/instances';
const GROUP_MAPPER = 'oidc-hardcoded-group-idp-mapper';

interface Provider {
  alias: string;
  firstBrokerLoginFlowAlias?: string;
  postBrokerLoginFlowAlias?: string;
}

/** `forCustomers` names those whose new users become customers. A provider for staff must not be among them. */
export async function ensureProviders(
  work: RealmWork,
  forCustomers: string[],
  staffSecondFactor?: boolean,
): Promise<void> {
  const providers = (await work.admin.find<Provider[]>(PROVIDERS)) ?? [];
  const unknown = forCustomers.find((alias) => !providers.some((provider) => provider.alias === alias));
  if (unknown)
    work.refuse(`The realm has no identity provider ${unknown}. Add it in Keycloak's console first.`);

  for (const { alias, firstBrokerLoginFlowAlias: first, postBrokerLoginFlowAlias: post } of providers) {
    const path = `${PROVIDERS}/${encodeURIComponent(alias)}`;
    const update = (text: string, change: Partial<Provider>): Promise<void> =>
      work.change(text, async () =>
        work.admin.call('PUT', path, { ...(await work.admin.get<Provider>(path)), ...change }),
      );
    const isForCustomers = forCustomers.includes(alias);

    if (isForCustomers && first !== FIRST_BROKER_FLOW)
      await update(`never join a user of ${alias} to a login that exists`, {
        firstBrokerLoginFlowAlias: FIRST_BROKER_FLOW,
      });
    else if (
      first &&
      (await new FlowEditor(work.admin).authenticatorsOf(first)).some((id) => JOINS_BY_EMAIL.test(id))
    )
      work.note(`the provider ${alias} has the flow "${first}", which joins its users to logins by email`);

    if (!post && (isForCustomers || staffSecondFactor))
      await update(`ask users of ${alias} for their second factor`, {
        postBrokerLoginFlowAlias: POST_BROKER_FLOW,
      });
    if (isForCustomers) await ensureGroupMapper(work, alias, path);
  }
}

async function ensureGroupMapper(work: RealmWork, alias: string, path: string): Promise<void> {
  const { admin } = work;
  const group = `/${CUSTOMERS_GROUP}`;
  const mappers = await admin.get<{ identityProviderMapper: string; config: { group?: string } }[]>(
    `${path}/mappers`,
  );
  if (
    mappers.some(
      ({ identityProviderMapper, config }) =>
        identityProviderMapper === GROUP_MAPPER && config.group === group,
    )
  )
    return;
  await work.change(`put new users of ${alias} into the group ${CUSTOMERS_GROUP}`, () =>
    admin.call('POST', `${path}/mappers`, {
      name: 'customers',
      identityProviderAlias: alias,
      identityProviderMapper: GROUP_MAPPER,
      // Only when the login is made. A member of staff who links an account later must stay out of the group.
      config: { group, syncMode: 'IMPORT' },
    }),
  );
}
