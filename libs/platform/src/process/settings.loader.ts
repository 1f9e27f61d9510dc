import { type FlatSettings, isHttps, isOn, isProduction, SettingsStore } from '@app/security';
import {
  isEnabled,
  needsClient,
  ownKey,
  SERVICE_NAMES,
  type ServiceName,
  SERVICES,
  vaultNameOf,
} from '../service.table';
import type { AppDefinition } from './app.definition';
import { type ProcessSettings, settingsSchema } from './process.settings';

/** In a process of several modules, these keys of a module's Vault path stay that module's own. */
const MODULE_KEYS = [
  'Database__ConnectionString',
  'Keycloak__ClientId',
  'Keycloak__ClientSecret',
  'Seals__Key',
  'Seals__OldRowsUntil',
];

export interface LoadOptions {
  /** Supplies, outside production, values for the components that are not set. */
  developmentDefaults?: (given: FlatSettings) => Promise<FlatSettings>;
  /** The settings that `developmentDefaults` reads. */
  otherNames?: readonly string[];
  /** For a command that only opens the modules' databases, and neither listens nor calls. */
  databasesOnly?: boolean;
  /** The modules that such a command can do without. Their paths in Vault are read if its login may. */
  spare?: readonly string[];
}

/** Answers with the settings, and with those of `wanted` that they leave on. */
export async function loadSettings<App extends AppDefinition>(
  wanted: readonly App[],
  { developmentDefaults, otherNames, databasesOnly, spare = [] }: LoadOptions,
): Promise<{ settings: SettingsStore<ProcessSettings>; apps: App[]; enabled: ServiceName[] }> {
  let atStart: FlatSettings | undefined;
  /** A reload cannot start or stop a module. */
  const isOnAmong = (given: FlatSettings, name: App['name']): boolean => isEnabled(name, atStart ?? given);
  const settings = await SettingsStore.load({
    // Migrating a plugin's schema needs none of its settings.
    schema: settingsSchema(
      wanted.filter(({ name }) => !databasesOnly || name === 'gateway' || !SERVICES[name].plugin),
    ),
    services: wanted.map(({ name }) => ({
      name: vaultNameOf(name),
      // The policies of an installation that does not use a module may forbid its path.
      isWanted: (given) => spare.includes(name) || isOnAmong(given, name),
      isSpare: spare.includes(name),
      rename: (key) =>
        wanted.length > 1 && name !== 'gateway' && MODULE_KEYS.includes(key) ? ownKey(name, key) : key,
    })),
    developmentDefaults,
    otherNames,
    check: (given) => {
      atStart ??= given;
      const apps = wanted.filter(({ name }) => isOnAmong(given, name));
      const hosted = SERVICE_NAMES.filter((name) => apps.some((app) => app.name === name));
      const enabled = SERVICE_NAMES.filter((name) => isOnAmong(given, name));
      if (apps.length === 0)
        return wanted.map(({ name }) => `${ownKey(name as ServiceName, 'Enabled')} must be true`);
      return [
        ...missing(
          given,
          'Database__ConnectionString',
          hosted.filter((name) => !spare.includes(name)),
        ),
        ...(databasesOnly ? [] : servingReasons(given, apps, hosted, enabled)),
      ];
    },
  });
  return {
    settings,
    apps: wanted.filter(({ name }) => isOnAmong({}, name)),
    enabled: SERVICE_NAMES.filter((name) => isOnAmong({}, name)),
  };
}

/** The modules that have neither their own value for `key` nor the process's. */
export function lacking(given: FlatSettings, key: string, modules: readonly ServiceName[]): ServiceName[] {
  return modules.filter((name) => !given[key] && !given[ownKey(name, key)]);
}

function missing(given: FlatSettings, key: string, modules: ServiceName[]): string[] {
  const names = lacking(given, key, modules);
  return names.length > 0 ? [`${key} is required, for: ${names.join(', ')}`] : [];
}

function servingReasons(
  given: FlatSettings,
  apps: readonly AppDefinition[],
  hosted: ServiceName[],
  enabled: ServiceName[],
): string[] {
  const callers = hosted.filter((name) => needsClient(name, hosted));
  const reasons = missing(given, 'Keycloak__ClientSecret', callers);
  // The secret of a process that it shares is another client's.
  for (const name of apps.length > 1 && given.Keycloak__ClientSecret ? callers : []) {
    const key = ownKey(name, 'Keycloak__ClientSecret');
    if (SERVICES[name].plugin && !given[key]) reasons.push(`${key} is required`);
  }
  reasons.push(...apps.flatMap((app) => app.check?.(given) ?? []));
  if (!given.Tls__CertFile !== !given.Tls__KeyFile)
    reasons.push('Tls__CertFile and Tls__KeyFile go together');
  if (!isProduction(given)) return reasons;

  const remote = enabled.filter((name) => !hosted.includes(name));
  reasons.push(...apps.flatMap((app) => app.checkProduction?.(given, remote) ?? []));
  if (isOn(given.Seals__Enabled) !== false)
    reasons.push(
      ...missing(given, 'Seals__Key', hosted).map(
        (reason) => `${reason}. "wallet-framework provision" makes it`,
      ),
    );
  if (!given.Keycloak__StaffSecondFactor)
    reasons.push(
      'Keycloak__StaffSecondFactor must be set in production. "wallet-framework provision" turns it on',
    );
  const isBehindGateway = !apps.some(({ name }) => name === 'gateway');
  if (
    isBehindGateway &&
    !given.Private__TrustedProxies &&
    !/^(?:127\.|::1$|localhost$)/.test(given.Private__Host ?? '::1')
  )
    reasons.push(
      "Private__TrustedProxies must list the gateways in production, since Private__Host is not loopback. Fraud rules would see a gateway's address, and not the client's",
    );
  if (isOn(given.Tls__EndsElsewhere)) return reasons;
  const orElse = 'in production, unless Tls__EndsElsewhere is true';
  if (!given.Tls__CertFile) reasons.push(`Tls__CertFile and Tls__KeyFile are required ${orElse}`);
  const called = apps.flatMap(({ name }) => (name === 'gateway' ? enabled : SERVICES[name].calls));
  for (const key of remote.filter((name) => called.includes(name)).map((name) => ownKey(name, 'Url'))) {
    if (!isHttps(given[key])) reasons.push(`${key} must be an https:// URL ${orElse}`);
  }
  return reasons;
}
