import type { DynamicModule, FactoryProvider, Provider } from '@nestjs/common';
import type * as Config from '@nestjs/config';
import { isInstalled, onDemand } from '../on-demand';
import { SettingsStore } from './settings.store';

const PACKAGE = '@nestjs/config';

/** A global `ConfigModule` with the store's nested settings, in an application that has that package. */
export function configModules(): Promise<DynamicModule>[] {
  if (!isInstalled(PACKAGE)) return [];
  const { ConfigModule } = onDemand(PACKAGE) as typeof Config;
  const settingsOf = (store?: SettingsStore): Config.ConfigObject => store?.current ?? {};
  const module = ConfigModule.forRoot({ isGlobal: true, ignoreEnvFile: true, load: [settingsOf] });
  return [
    module.then((made) => {
      // `load` has no way to ask for a provider.
      for (const provider of made.providers as Partial<FactoryProvider>[])
        if (provider.useFactory === settingsOf) provider.inject = [SettingsStore];
      return made;
    }),
  ];
}

/** Keeps the application's `ConfigService`, if it has one, equal to the store. `configModules` loads it at first. */
export function configFollowers(isLoaded: boolean): Provider[] {
  if (!isInstalled(PACKAGE)) return [];
  const { ConfigService } = onDemand(PACKAGE) as typeof Config;
  const inject = [SettingsStore, { token: ConfigService, optional: true }];
  return [{ provide: Symbol('follows the settings'), inject, useFactory: follow.bind(null, isLoaded) }];
}

function follow(isLoaded: boolean, store: SettingsStore, config?: Config.ConfigService): void {
  if (!config) return;
  let sections = Object.keys(store.current);
  const copy = (): void => {
    const current: Record<string, unknown> = store.current;
    // The former sections too, so that a secret which was deleted from Vault is gone here as well.
    for (const section of new Set([...sections, ...Object.keys(current)]))
      replace(config, section, current[section]);
    sections = Object.keys(current);
  };
  if (!isLoaded) copy();
  store.on('reload', (outcome) => {
    if (outcome === 'ok') copy();
  });
}

/** `ConfigService.set` also copies the value into `process.env`, where child processes would inherit it. */
function replace(config: Config.ConfigService, section: string, value: unknown): void {
  const before = process.env[section];
  config.set(section, value);
  if (before === undefined) Reflect.deleteProperty(process.env, section);
  else process.env[section] = before;
}
