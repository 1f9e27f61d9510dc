import { once } from 'node:events';
import { existsSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadPlugins, runMain, SERVICE_NAMES, SERVICES } from '@app/platform';
import { KeycloakAdmin, REALM } from '../keycloak/keycloak.admin';
import { type Access, type Order, PASSWORD, STAFF } from './product.protocol';

const CONFIG_FILES = ['wallet.config.js', 'wallet.config.mjs'];

/** All of a test's requests come from one address. */
const USUAL = {
  Events__Enabled: 'true',
  Transaction__CustomerWithdrawals: 'true',
  RateLimit__General: '1000000',
  RateLimit__Auth: '1000000',
};

async function secretsOf(admin: KeycloakAdmin): Promise<Access['secrets']> {
  const secrets: Access['secrets'] = {};
  // `wallet-client` is the public one, through which people sign in.
  const modules = SERVICE_NAMES.filter((name) => name !== 'wallet');
  for (const clientId of ['payments', 'kyc', ...modules].map((name) => `${name}-client`))
    if (await admin.client(clientId)) secrets[clientId] = await admin.clientSecret(clientId);
  return secrets;
}

// Holds one product for `startProduct`, until it gets a signal or the test's process ends.
runMain(async (teardown) => {
  const [{ split, settings }] = (await once(process, 'message')) as [Order];
  const configs = CONFIG_FILES.filter((file) => existsSync(file));
  if (configs.length === 0) throw new Error(`${process.cwd()} has no ${CONFIG_FILES.join(' or ')}.`);
  await loadPlugins();
  // Only now, since they list the modules as they load.
  const { Sandbox } = await import('../launch/sandbox.js');
  const { TOPOLOGIES } = await import('../launch/product.layout.js');

  const sandbox = await Sandbox.create(split ? TOPOLOGIES.split : TOPOLOGIES.monolith);
  teardown.add(() => sandbox.stop());
  // Node follows the link, so the file's imports are still the project's.
  for (const file of configs) symlinkSync(realpathSync(file), join(sandbox.dir, file));
  await sandbox.runAll({ ...USUAL, ...settings });

  const { gatewayUrl, privateUrls, identity, logFile } = sandbox.addresses;
  const admin = new KeycloakAdmin({ baseUrl: identity.baseUrl, ...identity.admin });
  for (const name of STAFF) {
    const login = { email: `${name}@example.com`, password: PASSWORD, roles: [`wf-${name}`] };
    await admin.ensureUser({ ...login, firstName: 'Test', lastName: name });
  }
  process.send?.({
    gatewayUrl,
    tokenUrl: `${identity.baseUrl}/realms/${REALM}/protocol/openid-connect/token`,
    logFile,
    internalUrls: Object.fromEntries(
      SERVICE_NAMES.map((name) => [SERVICES[name].prefixes[0], privateUrls[name]]),
    ),
    secrets: await secretsOf(admin),
  } satisfies Access);
  return 'serving';
});
