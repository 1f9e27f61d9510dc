import { createServer } from 'node:net';
import { ownKey, SERVICE_NAMES, type Teardown } from '@app/platform';
import { readBrand } from '@app/provisioning';
import { type FlatSettings, isOn, isProduction, SettingsError } from '@app/security';
import { becomeSupervisor } from '../embedded/supervisor.socket';
import { LOOPBACK } from '../host/port.probe';
import { privateDir } from '../host/private.files';
import { requireFreePort } from '../host/server.launcher';
import { writeAdminFile } from '../launch/admin.file';
import { startApps } from '../launch/dev.launcher';
import {
  type DevSettings,
  gatewayUrl,
  localUrl,
  readDevSettings,
  readGiven,
  servicePort,
} from '../launch/dev.settings';
import { APP_NAMES, type Layout, perApp } from '../launch/product.layout';
import { bothWebAppsAt } from '../launch/web.defaults';
import { mailLine, printWelcome } from '../launch/welcome.printer';
import { Stack } from './stack';

/** Each names a component, and would be overruled by the stack's own or break it. */
const COMPONENT_SETTING =
  /(?:^|__)(?:Database__ConnectionString|Keycloak__(?:BaseUrl|ClientSecret)|Mail__Url|Redis__Url|Tls__CertFile|Vault__(?:Address|Token|KubernetesRole))$/;

/** The services on real servers, which keep their data in a folder of their own. */
export async function runStack(teardown: Teardown): Promise<'serving'> {
  const given = readGiven();
  refuseOtherComponents(given);
  const dev = readDevSettings(given);
  const dataDir = privateDir(dev.Dev__DataDir, 'stack');
  // Without the lock, a second start would take the first one's servers for leftovers and stop them.
  const lock = createServer((socket) => socket.destroy());
  if (!(await becomeSupervisor(privateDir(dataDir, 'lock'), lock))) {
    throw new Error(`The stack is already running on ${dataDir}.`);
  }
  // A closed terminal would otherwise end this process alone, and leave the servers running.
  process.once('SIGHUP', () => process.kill(process.pid, 'SIGTERM'));

  const layout = await usualLayout(given, dev);
  const staffSecondFactor = isOn(given.Keycloak__StaffSecondFactor) ?? false;
  const usualWeb = Object.entries(bothWebAppsAt(gatewayUrl(dev)));
  const web = Object.fromEntries(usualWeb.map(([name, usual]) => [name, given[name] ?? usual]));
  const stack = await Stack.create({
    lasting: { dataDir, layout },
    staffSecondFactor,
    webOrigins: { console: web.Web__ConsoleOrigin, app: web.Web__AppOrigin },
    brand: readBrand(given),
    onProgress: console.log,
  });
  teardown.add(() => stack.stop());
  writeAdminFile(dev.Dev__DataDir, stack.addresses.identity);

  console.log(`Starting ${APP_NAMES.join(', ')}`);
  const { Gateway__Host = 'localhost', Log__Format = 'text' } = given;
  await startApps(
    APP_NAMES.map((app) => [
      app,
      { ...process.env, ...stack.settingsOf([app]), ...web, Gateway__Host, Log__Format },
    ]),
    teardown,
  );
  console.log('Seeding');
  const logins = await stack.seed(dev.Dev__Password);
  const { keycloak, vault } = stack.servers;
  printWelcome(gatewayUrl(dev), web, logins, dev.Dev__Password, [
    mailLine(stack.mail.pageUrl),
    `Keycloak:   ${keycloak.current.baseUrl} (admin, with the password in ${keycloak.current.passwordFile})`,
    `Vault:      ${vault.current.access.address} (the root token is in ${vault.current.keysFile})`,
  ]);
  return 'serving';
}

function refuseOtherComponents(given: FlatSettings): void {
  const reasons = Object.keys(given)
    .filter((key) => COMPONENT_SETTING.test(key))
    .map((key) => `${key} cannot be set with --stack, which brings its own servers`);
  if (isProduction(given)) reasons.push('NODE_ENV cannot be production: --stack is for development');
  if (reasons.length > 0) throw new SettingsError(reasons);
}

/** The ports of the settings. The apps' are checked here, as the apps would find out only after a long wait. */
async function usualLayout(given: FlatSettings, dev: DevSettings): Promise<Layout> {
  const ports = perApp((app) => (app === 'gateway' ? dev.Private__Port : servicePort(given, app)));
  const listeners = [
    { setting: 'Gateway__Port', port: dev.Gateway__Port },
    { setting: 'Private__Port', port: ports.gateway },
    ...SERVICE_NAMES.map((name) => ({ setting: ownKey(name, 'Port'), port: ports[name] })),
  ];
  await Promise.all(listeners.map((listener) => requireFreePort({ name: 'The stack', ...listener })));
  return {
    urls: { gatewayUrl: gatewayUrl(dev), privateUrls: perApp((app) => localUrl(dev, LOOPBACK, ports[app])) },
    identityPort: dev.Dev__IdentityPort,
    vaultPort: dev.Dev__VaultPort,
  };
}
