import { isLoopback } from '@app/platform';
import type { OwnApp } from './keycloak/realm.clients';
import { shippedRealm } from './keycloak/realm.file';
import { Plan } from './plan';
import { readProvisionSettings } from './provision.settings';
import { provision } from './provisioner';
import { APP_ROLES, MONOLITH } from './vault/vault.roles';

export interface ProvisionOptions {
  dryRun?: boolean;
  envDir?: string;
  split?: boolean;
  updateSecrets?: boolean;
  rotateSealKeys?: boolean;
  sealOldRows?: boolean;
  app?: string;
  redirect?: string[];
  customersFrom?: string[];
}

export async function runProvision(options: ProvisionOptions): Promise<number> {
  const { dryRun, envDir, split, customersFrom } = options;
  if (split && !envDir) throw new Error('--split needs --env-dir.');
  const app = ownAppOf(options);
  const settings = readProvisionSettings();
  const target = {
    ...settings.target,
    app,
    updatesSecrets: options.updateSecrets,
    seals: { rotates: options.rotateSealKeys, sealsOldRows: options.sealOldRows },
    customerProviders: customersFrom,
    loginFiles: envDir
      ? { dir: envDir, roles: split ? APP_ROLES : [MONOLITH], settings: settings.processSettings }
      : undefined,
  };

  // A real run looks first too, so that what can be foreseen is refused before anything has changed.
  let plan = new Plan(true, dryRun ? console.log : undefined);
  await provision(target, plan);
  if (plan.refusals.length > 0)
    throw new Error(['Refused, and nothing was changed:', ...plan.refusals].join('\n  '));
  if (!dryRun && plan.changes.length > 0) {
    plan = new Plan(false, console.log);
    await provision(target, plan);
  }

  if (plan.notes.length > 0) console.log(['Left as you have it:', ...plan.notes].join('\n  '));
  const count = `${plan.changes.length} ${plan.changes.length === 1 ? 'change' : 'changes'}`;
  if (plan.changes.length === 0) console.log('Nothing to change.');
  else console.log(dryRun ? `${count} to make. This was a dry run.` : `${count} made.`);
  return 0;
}

function ownAppOf({ app: clientId, redirect: redirectUris = [] }: ProvisionOptions): OwnApp | undefined {
  if (clientId === undefined && redirectUris.length === 0) return undefined;
  if (clientId === undefined || redirectUris.length === 0)
    throw new Error('--app and --redirect must be given together.');
  if (!/^\w[\w.-]{0,99}$/.test(clientId))
    throw new Error('--app may hold only letters, digits, dots, dashes and underscores.');
  if (
    [...shippedRealm({}).clients.map((client) => client.clientId), 'broker', 'realm-management'].includes(
      clientId,
    )
  )
    throw new Error(`--app cannot be ${clientId}, which is one of the realm's own clients.`);
  for (const uri of redirectUris) {
    if (!isExactAndSafe(uri))
      throw new Error(
        `--redirect ${uri} must be one exact address: https://, http:// on loopback, or an app's scheme such as com.example.app:/signed-in.`,
      );
  }
  return { clientId, redirectUris };
}

/** An app's own scheme is a reversed domain name (RFC 8252), which no scheme that a browser runs is. */
function isExactAndSafe(uri: string): boolean {
  const protocol = URL.parse(uri)?.protocol;
  if (!protocol || /[*#\s]/.test(uri)) return false;
  return protocol === 'https:' || protocol.includes('.') || (protocol === 'http:' && isLoopback(uri));
}
