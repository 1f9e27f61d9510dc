import { isEnabled, ownKey } from '@app/platform';
import { type FlatSettings, isProduction, SettingsError } from '@app/security';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { gatewayUrl, readDevSettings, readGiven, secretIdKey } from '../launch/dev.settings';
import { APP_NAMES, perApp } from '../launch/product.layout';
import { seed } from '../launch/seeder';
import { printWelcome } from '../launch/welcome.printer';
import { VaultAdmin } from '../vault/vault.admin';
import { provision } from './provisioner';

const KEYCLOAK_KEYS = ['Keycloak__BaseUrl', 'Dev__KeycloakAdminPassword'];

/** Refuses to go on without every one of `keys`, and returns a way to read them. */
function requireSettings(given: FlatSettings, keys: string[]): (key: string) => string {
  const reasons = keys.filter((key) => !given[key]).map((key) => `${key} is required`);
  if (isProduction(given)) reasons.push('NODE_ENV cannot be production: this command is for development');
  if (reasons.length > 0) throw new SettingsError(reasons);
  return (key) => given[key] ?? '';
}

function keycloakAdmin(given: FlatSettings, read: (key: string) => string): KeycloakAdmin {
  return new KeycloakAdmin({
    baseUrl: read('Keycloak__BaseUrl'),
    username: readDevSettings(given).Dev__KeycloakAdminUser,
    password: read('Dev__KeycloakAdminPassword'),
  });
}

/** What Compose runs once the servers are up, and before the apps. */
export async function runProvision(): Promise<number> {
  const given = readGiven();
  const servers = ['Vault__Address', 'Vault__Token', 'Database__ConnectionString', 'Redis__Url'];
  const read = requireSettings(given, [
    ...KEYCLOAK_KEYS,
    ...servers,
    ...APP_NAMES.filter((app) => isEnabled(app, given)).map(secretIdKey),
  ]);
  await provision({
    keycloak: keycloakAdmin(given, read),
    vault: new VaultAdmin({ address: read('Vault__Address'), token: read('Vault__Token') }),
    databaseUrl: read('Database__ConnectionString'),
    redisUrl: read('Redis__Url'),
    secretIds: perApp((app) => read(secretIdKey(app))),
    encryptionKey: given.EncryptionKey,
  });
  console.log('Vault holds the secrets of the services, and an AppRole for each.');
  return 0;
}

/** What Compose runs once the services are up. */
export async function runSeed(): Promise<number> {
  const given = readGiven();
  const urlKeys = {
    customer: ownKey('customer', 'Url'),
    wallet: ownKey('wallet', 'Url'),
    transaction: ownKey('transaction', 'Url'),
  };
  const read = requireSettings(given, [...KEYCLOAK_KEYS, ...Object.values(urlKeys)]);
  const dev = readDevSettings(given);
  const logins = await seed({
    admin: keycloakAdmin(given, read),
    keycloakUrl: read('Keycloak__BaseUrl'),
    urls: {
      customer: read(urlKeys.customer),
      wallet: read(urlKeys.wallet),
      transaction: read(urlKeys.transaction),
    },
    password: dev.Dev__Password,
  });
  printWelcome(gatewayUrl(dev), logins, dev.Dev__Password);
  return 0;
}
