import type { SettingsStore } from '@app/security';
import type { ConnectionSource } from '../database/connection.pool';
import { Database } from '../database/database';
import { migrate } from '../database/migrator';
import type { ServiceDefinition } from './app.definition';
import type { ProcessSettings } from './process.settings';
import { type ServiceName, SERVICES } from './service.table';
import type { Teardown } from './teardown';

type Settings = SettingsStore<ProcessSettings>;

function sourceOf(name: ServiceName, settings: Settings): ConnectionSource {
  return {
    connectionString: () =>
      settings.current[SERVICES[name].section].Database.ConnectionString ??
      settings.current.Database.ConnectionString ??
      '',
    reloadSecrets: settings.reload,
  };
}

/** Answers with the names of the migrations that it applied. */
export function migrateService(
  { name, migrations }: ServiceDefinition,
  settings: Settings,
): Promise<string[]> {
  return migrate(name, migrations, sourceOf(name, settings));
}

export function openDatabase<Tables>(
  name: ServiceName,
  settings: Settings,
  teardown: Teardown,
): Database<Tables> {
  const database = new Database<Tables>(name, sourceOf(name, settings), settings.current.Database.PoolSize);
  teardown.add(() => database.destroy());
  return database;
}
