import { type Realm, type RealmAddresses, shippedRealm } from './realm.file';
import type { RealmWork } from './realm.work';

/** The threat model counts on these. */
const GUARDING_SETTINGS = [
  'bruteForceProtected',
  'revokeRefreshToken',
  'duplicateEmailsAllowed',
  'registrationEmailAsUsername',
  'editUsernameAllowed',
];
/** Through these, people would change a name or an email that the customer module owns. */
const PROFILE_ACTIONS = ['UPDATE_PROFILE', 'UPDATE_EMAIL'];

/** The realm, its address and its roles. A realm that exists keeps its settings. */
export async function ensureRealm(work: RealmWork, addresses: RealmAddresses): Promise<void> {
  const { admin } = work;
  const { publicUrl, backchannelUrl } = addresses;
  const shipped = shippedRealm(addresses);
  const realm = await work.realm();

  if (!realm) {
    if (!publicUrl || !backchannelUrl)
      work.refuse(
        `Provision__PublicUrl and Provision__BackchannelUrl are required, since the realm ${admin.realm} is new.`,
      );
    // The other parts are added as to any realm that lacks them.
    const parts = { roles: undefined, groups: undefined, users: undefined, scopeMappings: undefined };
    const clients = shipped.clients.filter(({ enabled }) => enabled === false);
    await work.change(`create the realm ${admin.realm}`, () =>
      admin.create({ ...shipped, ...parts, clients, realm: admin.realm }),
    );
  } else {
    for (const key of GUARDING_SETTINGS) {
      const expected: unknown = Reflect.get(shipped, key);
      if (Reflect.get(realm, key) !== expected) work.note(`the realm's ${key} should be ${String(expected)}`);
    }
    if (publicUrl && realm.attributes.frontendUrl !== publicUrl) {
      const withAddress = ({ attributes }: Realm): Partial<Realm> => ({
        attributes: { ...attributes, frontendUrl: publicUrl },
      });
      await work.change(`move the realm to ${publicUrl}, which ends the tokens of its old address`, () =>
        admin.update(withAddress),
      );
    }
  }

  for (const role of shipped.roles.realm) await work.ensureRole(role);

  await work.once('profile', 'stop people from changing their name or email on its pages', async () => {
    const actions = await admin.get<{ alias: string }[]>('/authentication/required-actions');
    for (const action of actions.filter(({ alias }) => PROFILE_ACTIONS.includes(alias)))
      await admin.call('PUT', `/authentication/required-actions/${action.alias}`, {
        ...action,
        enabled: false,
      });
  });
}
