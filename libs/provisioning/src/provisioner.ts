import { needsClient, SERVICE_NAMES, vaultNameOf } from '@app/platform';
import { DatabaseRoles } from './database/database.roles';
import { ensureCustomerRights } from './keycloak/customer.rights';
import { ensureHomeLinks } from './keycloak/home.links';
import { ensureProviders } from './keycloak/identity.providers';
import type { RealmAdmin } from './keycloak/realm.admin';
import { ensureRealm } from './keycloak/realm.basics';
import { type Brand, ensureBrand } from './keycloak/realm.brand';
import {
  ensureMethodMappers,
  ensureOwnApp,
  ensureShippedClients,
  type OwnApp,
} from './keycloak/realm.clients';
import { ensureFlows } from './keycloak/realm.flows';
import { ensureMail, ensureResets, type Mail, offerPasswordReset } from './keycloak/realm.mail';
import { RealmWork } from './keycloak/realm.work';
import { ensureProof } from './keycloak/sign-in.methods';
import { StaffEnrolment } from './keycloak/staff.enrolment';
import { ensureWebClients, type WebAddresses } from './keycloak/web.clients';
import { ModuleSecrets, type SealWishes } from './module.secrets';
import type { Plan } from './plan';
import { newSecret } from './secret.generator';
import { ensureLoginFiles, type LoginFiles } from './vault/login.files';
import type { VaultAdmin } from './vault/vault.admin';
import { SHARED, VaultRoles } from './vault/vault.roles';
import type { WebApp } from './web.apps';

/** What is left out stays as it is. */
export interface ProvisionTarget extends WebAddresses {
  keycloak: RealmAdmin;
  vault: VaultAdmin;
  authMount?: string;
  /** A login that may create roles and schemas. */
  databaseUrl: string;
  redisUrl?: string;
  mail?: Mail;
  brand?: Brand;
  /** On, unless this is for development or Vault has a value already. */
  staffSecondFactor?: boolean;
  /** For the events module, unless Vault has one. By default a random one. */
  encryptionKey?: string;
  /** Lets a client secret in Keycloak replace another one in Vault. */
  updatesSecrets?: boolean;
  seals?: SealWishes;
  app?: OwnApp;
  /** Identity providers whose users may become customers. */
  customerProviders?: string[];
  loginFiles?: LoginFiles;
  /**
   * For Compose and the local stack, whose servers move and forget: database logins are made anew where needed,
   * and each AppRole named here accepts this secret id.
   */
  development?: { secretIds: Record<string, string> };
}

/** Brings Keycloak, Vault and PostgreSQL to what this version needs.  Repeatable, also while the services run. */
export async function provision(asked: ProvisionTarget, plan: Plan): Promise<void> {
  const roles = new VaultRoles(asked.vault, plan, asked.authMount);
  const secrets = new ModuleSecrets(asked.vault, plan);
  await roles.ensureMounts();
  const isUndecided =
    !asked.development && !(await secrets.valueOf('gateway', 'Keycloak__StaffSecondFactor'));
  const target = { ...asked, staffSecondFactor: asked.staffSecondFactor ?? (isUndecided || undefined) };
  const work = new RealmWork(target.keycloak, plan);
  await provisionRealm(target, work, secrets);
  const webApps = await ensureWebClients(work, target);
  await ensureHomeLinks(work, target, target.development !== undefined);
  await ensureBrand(work, target.brand ?? {});
  // After the realm, since these turn on what needs it.
  await provisionSecrets(target, webApps, secrets, plan);

  await roles.ensureRoles();
  if (target.loginFiles) await ensureLoginFiles(roles, plan, target.loginFiles);
  for (const [role, secretId] of Object.entries(target.development?.secretIds ?? {})) {
    if (!(await roles.accepts(role, secretId)))
      await plan.change('Vault', `let the AppRole ${role} accept its secret id`, () =>
        roles.admit(role, secretId),
      );
  }
}

async function provisionRealm(
  target: ProvisionTarget,
  work: RealmWork,
  secrets: ModuleSecrets,
): Promise<void> {
  const { mail, staffSecondFactor, app, customerProviders = [] } = target;
  // A slip in the realm's name must not leave a second realm behind.
  if (
    !target.development &&
    !(await work.realm()) &&
    (await secrets.valueOf('customer', 'Keycloak__ClientSecret'))
  )
    throw new Error(
      `Keycloak has no realm ${work.admin.realm}, but Vault has the client secrets of one. Check Keycloak__Realm, or remove those secrets.`,
    );
  await ensureRealm(work, target);
  await ensureShippedClients(work, target);
  await ensureCustomerRights(work);
  const unsafeFlows = await ensureFlows(work);
  if (staffSecondFactor) {
    await new StaffEnrolment(work).turnOn();
    await ensureMethodMappers(work);
  } else if (staffSecondFactor === false) await new StaffEnrolment(work).turnOff();
  await ensureProof(work);
  await ensureProviders(work, customerProviders, staffSecondFactor);
  if (mail) await ensureMail(work, mail, mail.url !== (await secrets.valueOf('customer', 'Mail__Url')));
  // Also for mail that an earlier version set up.
  if (mail ?? (await secrets.valueOf('customer', 'Mail__Url'))) await ensureResets(work);
  if (mail && !unsafeFlows.includes('resetCredentialsFlow')) await offerPasswordReset(work);
  if (app) await ensureOwnApp(work, app, target);
}

async function provisionSecrets(
  target: ProvisionTarget,
  webApps: WebApp[],
  secrets: ModuleSecrets,
  plan: Plan,
): Promise<void> {
  const { keycloak, redisUrl, mail, staffSecondFactor, encryptionKey = newSecret(), development } = target;
  if (!redisUrl && !(await secrets.valueOf('wallet', 'Redis__Url')))
    plan.refuse('Redis__Url is required, since Vault has none yet.');
  await secrets.set(SHARED, {
    ...(redisUrl && { Redis__Url: redisUrl }),
    ...(staffSecondFactor !== undefined && { Keycloak__StaffSecondFactor: String(staffSecondFactor) }),
  });

  const database = new DatabaseRoles(target.databaseUrl);
  const mayReplace = target.updatesSecrets === true || development !== undefined;
  for (const name of SERVICE_NAMES) {
    await secrets.ensureDatabaseLogin(name, database, development !== undefined);
    await secrets.ensureSealKey(name, target.seals);
    const client = {
      clientId: `${name}-client`,
      clientIdKey: 'Keycloak__ClientId',
      secretKey: 'Keycloak__ClientSecret',
    };
    if (needsClient(name, [name])) await secrets.ensureClientSecret(name, client, keycloak, mayReplace);
  }
  for (const app of webApps) await secrets.ensureClientSecret('gateway', app, keycloak, mayReplace);
  if (mail) await secrets.set(vaultNameOf('customer'), { Mail__Url: mail.url, Mail__From: mail.from });
  if (!(await secrets.valueOf('events', 'EncryptionKey')))
    await secrets.set(vaultNameOf('events'), { EncryptionKey: encryptionKey });
}
