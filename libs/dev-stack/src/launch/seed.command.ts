import { ownKey } from '@app/platform';
import { isProduction, SettingsError } from '@app/security';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { gatewayUrl, readDevSettings, readGiven } from './dev.settings';
import { seed } from './seeder';
import { printWelcome } from './welcome.printer';

const SEEDED_MODULES = ['customer', 'wallet', 'transaction'] as const;
const REQUIRED = [
  'Keycloak__BaseUrl',
  'Dev__KeycloakAdminPassword',
  ...SEEDED_MODULES.map((name) => ownKey(name, 'Url')),
];

/** What Compose runs once the services are up. */
export async function runSeed(): Promise<number> {
  const given = readGiven();
  const reasons = REQUIRED.filter((key) => !given[key]).map((key) => `${key} is required`);
  if (isProduction(given)) reasons.push('NODE_ENV cannot be production: this command is for development');
  if (reasons.length > 0) throw new SettingsError(reasons);

  const dev = readDevSettings(given);
  const { Keycloak__BaseUrl: baseUrl = '', Dev__KeycloakAdminPassword: password = '' } = given;
  const [customer = '', wallet = '', transaction = ''] = SEEDED_MODULES.map(
    (name) => given[ownKey(name, 'Url')],
  );
  const logins = await seed({
    admin: new KeycloakAdmin({ baseUrl, username: dev.Dev__KeycloakAdminUser, password }),
    keycloakUrl: baseUrl,
    urls: { customer, wallet, transaction },
    password: dev.Dev__Password,
  });
  printWelcome(gatewayUrl(dev), given, logins, dev.Dev__Password);
  return 0;
}
