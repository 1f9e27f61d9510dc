import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AppDefinition, isEnabled, type ServiceName, startProcess, type Teardown } from '@app/platform';
import { type FlatSettings, isProduction } from '@app/security';
import { privateDir } from '../host/private.files';
import type { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { AppProcess } from './app.process';
import {
  DEV_NAMES,
  type DevSettings,
  gatewayUrl,
  localUrl,
  readDevSettings,
  readGiven,
  servicePort,
} from './dev.settings';
import { DevelopmentDefaults } from './development.defaults';
import type { AppName } from './product.layout';
import { ADAPTER_CLIENT, seed } from './seeder';
import { BOTH_WEB_APPS } from './web.defaults';
import { mailLine, printWelcome } from './welcome.printer';

/** What `dev` turns on, and `serve` leaves to the operator. */
const TURNED_ON = {
  Events__Enabled: 'true',
  Banking__Enabled: 'true',
  RateLimit__PerCaller: '300',
  // The demo, the README's example and a person's own sign-ins all come from one address.
  RateLimit__Auth: '60',
  Transaction__CustomerWithdrawals: 'true',

  Webhooks__AllowedNetworks: '127.0.0.0/8,::1',
};

/** The pages too, unless the identity provider is one in which `dev` cannot find their clients' secrets. */
function turnedOn(given: FlatSettings): FlatSettings {
  const knowsAdmin = !given.Keycloak__BaseUrl || given.Dev__KeycloakAdminPassword !== undefined;
  return { ...TURNED_ON, ...(knowsAdmin && { Web__Apps: BOTH_WEB_APPS }) };
}

/** Everything in this process. */
export async function runMonolith(apps: AppDefinition[], teardown: Teardown): Promise<'serving'> {
  const defaults = new DevelopmentDefaults(apps, teardown);
  const host = await startProcess(apps, teardown, {
    developmentDefaults: async (given) => ({
      ...turnedOn(given),
      ...(await defaults.forServing({ ...turnedOn(given), ...given })),
    }),
    otherNames: DEV_NAMES,
  });
  if (host.settings.isProduction) return 'serving';
  return welcome(defaults, host.settings.current.Keycloak.BaseUrl, () => host.privateAddress.port);
}

/** Each app in a process of its own. They find the embedded components through the data folder. */
export async function runSplit(apps: AppDefinition[], teardown: Teardown): Promise<'serving'> {
  const given = readGiven();
  if (isProduction(given))
    throw new Error('--split is for development. In production, run "serve" once per module.');
  const defaults = new DevelopmentDefaults(apps, teardown);
  const settings: FlatSettings = { ...(await defaults.forServing(given)), ...given };
  await startApps(
    apps.map(({ name }) => [name, process.env]),
    teardown,
  );
  const portOf = (name: ServiceName): number => servicePort(given, name);
  return welcome(defaults, settings.Keycloak__BaseUrl?.replace(/\/+$/, '') ?? '', portOf);
}

/** Starts each app with its environment. One that dies is reported, and the rest show how they cope. */
export async function startApps(
  apps: [name: AppName, env: NodeJS.ProcessEnv][],
  teardown: Teardown,
): Promise<void> {
  // A child's environment wins over `.env`, so it gets only those that are set in neither.
  const given = readGiven(Object.keys(TURNED_ON));
  const unset = Object.fromEntries(Object.entries(turnedOn(given)).filter(([name]) => !(name in given)));
  const children = apps
    .filter(([name]) => isEnabled(name, { ...TURNED_ON, ...given }))
    .map(([name, env]) => new AppProcess([name], { env: { ...unset, ...env } }));
  teardown.add(async () => {
    // The gateway first, so that its requests in flight still find their services.
    await children.find(({ apps }) => apps.includes('gateway'))?.stop();
    await Promise.all(children.map((child) => child.stop()));
  });
  await Promise.all(children.map((child) => child.ready));
  for (const child of children) {
    void child.exited.then(
      (code) => code !== 0 && console.error(`${child.apps.join()} has ended; the others go on.`),
    );
  }
}

async function welcome(
  { admin, mailPageUrl }: DevelopmentDefaults,
  keycloakUrl: string,
  portOf: (name: ServiceName) => number,
): Promise<'serving'> {
  const given = readGiven();
  const dev = readDevSettings(given);
  const urlOf = (name: ServiceName): string => localUrl(dev, '127.0.0.1', portOf(name));
  const urls = { customer: urlOf('customer'), wallet: urlOf('wallet'), transaction: urlOf('transaction') };
  const logins = admin && (await seed({ admin, keycloakUrl, urls, password: dev.Dev__Password }));
  const adapter = admin
    ? [`A service client to try: ${await writeAdapterSettings(admin, keycloakUrl, dev)}`]
    : [];
  const more = [...(mailPageUrl ? [mailLine(mailPageUrl)] : []), ...adapter];
  printWelcome(gatewayUrl(dev), { ...turnedOn(given), ...given }, logins, dev.Dev__Password, more);
  return 'serving';
}

/** The settings that an adapter, or any application on the security library, needs. Answers with their file. */
async function writeAdapterSettings(
  admin: KeycloakAdmin,
  keycloakUrl: string,
  dev: DevSettings,
): Promise<string> {
  const file = join(dev.Dev__DataDir, `${ADAPTER_CLIENT}.env`);
  const lines = [
    `Keycloak__BaseUrl=${keycloakUrl}`,
    `Keycloak__ClientId=${ADAPTER_CLIENT}`,
    `Keycloak__ClientSecret=${await admin.clientSecret(ADAPTER_CLIENT)}`,
  ];
  privateDir(dev.Dev__DataDir);
  writeFileSync(file, `${lines.join('\n')}\n`, { mode: 0o600 });
  return file;
}
