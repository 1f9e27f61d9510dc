import { CUSTOMERS_GROUP } from './realm.file';
import { FIRST_BROKER_FLOW, POST_BROKER_FLOW } from './realm.flows';
import type { RealmWork } from './realm.work';

const GROUP_MAPPER = 'oidc-hardcoded-group-idp-mapper';

interface Provider {
  firstBrokerLoginFlowAlias?: string;
  postBrokerLoginFlowAlias?: string;
}

/** Puts the new users of an identity provider into the group of customers. A provider for staff must not get this. */
export async function admitCustomersFrom(work: RealmWork, alias: string): Promise<void> {
  const { admin } = work;
  const path = `/identity-provider/instances/${encodeURIComponent(alias)}`;
  const provider = await admin.find<Provider>(path);
  if (!provider)
    throw new Error(`The realm has no identity provider ${alias}. Add it in Keycloak's console first.`);

  if (provider.firstBrokerLoginFlowAlias !== FIRST_BROKER_FLOW || !provider.postBrokerLoginFlowAlias) {
    await work.change(`never join a user of ${alias} to a login that exists`, () =>
      admin.call('PUT', path, {
        ...provider,
        firstBrokerLoginFlowAlias: FIRST_BROKER_FLOW,
        postBrokerLoginFlowAlias: provider.postBrokerLoginFlowAlias || POST_BROKER_FLOW,
      }),
    );
  }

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
