import { CUSTOMERS_GROUP } from './realm.file';
import type { RealmWork } from './realm.work';

const MANAGER = 'customer-client';
const POLICY = 'customer service';
const PERMISSION = 'customer service manages customers';
const SCOPES = ['view', 'view-members', 'manage-members', 'manage-membership'];

interface Named {
  id: string;
  name: string;
}

async function managerAccount({ admin }: RealmWork): Promise<Named | undefined> {
  const manager = await admin.client(MANAGER);
  return manager && admin.get<Named>(`/clients/${manager.id}/service-account-user`);
}

/** Gives the customer module one of Keycloak's roles for administrators. */
export async function ensureManagerRole(work: RealmWork, role: string, purpose: string): Promise<void> {
  const account = await managerAccount(work);
  const management = (await work.admin.client('realm-management'))?.id ?? '';
  await work.ensureListed(
    `let ${MANAGER} ${purpose}`,
    account && `/users/${account.id}/role-mappings/clients/${management}`,
    `/clients/${management}/roles/${role}`,
  );
}

/** The group of customers, and the right of the customer module to manage its members and nobody else. */
export async function ensureCustomerRights(work: RealmWork): Promise<void> {
  const { admin } = work;
  const findGroup = (): Promise<Named | undefined> => admin.find(`/group-by-path/${CUSTOMERS_GROUP}`);
  if (!(await findGroup()))
    await work.change(`add the group ${CUSTOMERS_GROUP}`, () =>
      admin.call('POST', '/groups', { name: CUSTOMERS_GROUP }),
    );
  const group = await findGroup();
  await work.ensureListed(
    `give the group ${CUSTOMERS_GROUP} the role wf-customer`,
    group && `/groups/${group.id}/role-mappings/realm`,
    '/roles/wf-customer',
  );

  await ensureManagerRole(work, 'query-users', 'search for logins');
  const account = await managerAccount(work);

  if ((await work.realm())?.adminPermissionsEnabled === false)
    await work.change('turn admin permissions on', () =>
      admin.update(() => ({ adminPermissionsEnabled: true })),
    );
  const server = `/clients/${(await admin.client('admin-permissions'))?.id ?? 'missing'}/authz/resource-server`;
  const ensurePolicy = async (
    text: string,
    kind: string,
    policy: { name: string } & Record<string, unknown>,
  ): Promise<void> => {
    const known = await admin.find<Named[]>(`${server}/policy?name=${encodeURIComponent(policy.name)}`);
    if (!known?.some(({ name }) => name === policy.name))
      await work.change(text, () => admin.call('POST', `${server}/${kind}`, policy));
  };
  await ensurePolicy(`add a policy that names ${MANAGER}`, 'policy/user', {
    name: POLICY,
    users: [account?.id],
  });
  await ensurePolicy(`let ${MANAGER} manage the members of ${CUSTOMERS_GROUP}`, 'permission/scope', {
    name: PERMISSION,
    resourceType: 'Groups',
    resources: [group?.id],
    scopes: SCOPES,
    policies: [POLICY],
  });
}
