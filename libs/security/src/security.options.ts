import type { FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { z } from 'zod';
import { flatten } from './settings/nested-settings.mapper';
import type { OptionalServer } from './settings/production.rules';
import { NO_ROLE_PREFIX, type SecuritySettings, securitySettings } from './settings/security.settings';
import type { SettingsOptions } from './settings/settings.store';

type Section<Name extends keyof SecuritySettings> = {
  [Key in keyof SecuritySettings[Name] as string extends Key ? never : Key]?: SecuritySettings[Name][Key];
};

/** A section has the keys of the settings: `Keycloak: { Realm }` is `Keycloak__Realm`, and wins over it. */
export interface SecurityOptions {
  /** Vault's `wallet/<service>` is read over `wallet/shared`, unless `Vault.Paths` names others. */
  service?: string;
  Keycloak?: Section<'Keycloak'>;
  Redis?: Section<'Redis'>;
  Vault?: Section<'Vault'>;
  /** With `NODE_ENV=production` both are required, unless they are listed here. */
  productionWithout?: OptionalServer[];
}

export interface AsyncSecurityOptions
  extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider<SecurityOptions>, 'inject' | 'useFactory'> {}

export function toSettingsOptions(options: SecurityOptions): SettingsOptions<SecuritySettings> {
  const { service, productionWithout, Keycloak, Redis, Vault } = options;
  const overrides = flatten({ Keycloak, Redis, Vault });
  if (Keycloak?.RolePrefix === '') overrides.Keycloak__RolePrefix = NO_ROLE_PREFIX;
  // Left out, an empty list would give way to the default, which allows more.
  if (Keycloak?.ServiceClients?.length === 0) overrides.Keycloak__ServiceClients = '';
  return {
    schema: z.looseObject(securitySettings),
    services: service ? [{ name: service }] : [],
    overrides,
    productionWithout,
  };
}
