import { type FlatSettings, isHttps, isOn, isProduction, SettingsStore } from '@app/security';
import type { AppDefinition } from './app.definition';
import { type ProcessSettings, settingsSchema } from './process.settings';
import { needsClient, SERVICE_NAMES, type ServiceName, SERVICES, vaultNameOf } from './service.table';

/** In a process of several modules, these keys of a module's Vault path stay that module's own. */
const MODULE_KEYS = ['Database__ConnectionString', 'Keycloak__ClientId', 'Keycloak__ClientSecret'];

export interface LoadOptions {
  /** Supplies, outside production, values for the components that are not set. */
  developmentDefaults?: (given: FlatSettings) => Promise<FlatSettings>;
  /** The settings that `developmentDefaults` reads. */
  otherNames?: readonly string[];
  /** For a command that only opens the modules' databases, and neither listens nor calls. */
  databasesOnly?: boolean;
}

export function loadSettings(
  apps: readonly AppDefinition[],
  { developmentDefaults, otherNames, databasesOnly }: LoadOptions,
): Promise<SettingsStore<ProcessSettings>> {
  const names = apps.map((app) => app.name);
  const hosted = SERVICE_NAMES.filter((name) => names.includes(name));
  return SettingsStore.load({
    schema: settingsSchema(apps),
    services: names.map((name) => ({
      name: vaultNameOf(name),
      rename: (key) =>
        names.length > 1 && name !== 'gateway' && MODULE_KEYS.includes(key) ? ownKey(name, key) : key,
    })),
    developmentDefaults,
    otherNames,
    check: (given) => [
      ...missing(given, 'Database__ConnectionString', hosted),
      ...(databasesOnly ? [] : servingReasons(given, apps, hosted)),
    ],
  });
}

/** A module's own value for a key that the process also has, such as `Fraud__Database__ConnectionString`. */
export function ownKey(name: ServiceName, key: string): string {
  return `${SERVICES[name].section}__${key}`;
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
): string[] {
  const callers = hosted.filter((name) => needsClient(name, hosted));
  const reasons = missing(given, 'Keycloak__ClientSecret', callers);
  if (!given.Tls__CertFile !== !given.Tls__KeyFile)
    reasons.push('Tls__CertFile and Tls__KeyFile go together');
  if (!isProduction(given)) return reasons;

  reasons.push(...apps.flatMap((app) => app.checkProduction?.(given) ?? []));
  if (isOn(given.Tls__EndsElsewhere)) return reasons;
  const orElse = 'in production, unless Tls__EndsElsewhere is true';
  if (!given.Tls__CertFile) reasons.push(`Tls__CertFile and Tls__KeyFile are required ${orElse}`);
  const called = apps.flatMap(({ name }) => (name === 'gateway' ? SERVICE_NAMES : SERVICES[name].calls));
  for (const key of called.filter((name) => !hosted.includes(name)).map((name) => ownKey(name, 'Url'))) {
    if (!isHttps(given[key])) reasons.push(`${key} must be an https:// URL ${orElse}`);
  }
  return reasons;
}
