import { DEV_NAMES, DevelopmentDefaults } from '@app/dev-stack';
import { loadSettings, migrateService, type ServiceDefinition, type Teardown } from '@app/platform';

export function loadDatabaseSettings(
  services: ServiceDefinition[],
  teardown: Teardown,
): ReturnType<typeof loadSettings> {
  const developmentDefaults = new DevelopmentDefaults(services, teardown).forDatabases;
  return loadSettings(services, { developmentDefaults, otherNames: DEV_NAMES, databasesOnly: true });
}

export async function migrate(services: ServiceDefinition[], teardown: Teardown): Promise<number> {
  const settings = await loadDatabaseSettings(services, teardown);
  for (const service of services) {
    const applied = await migrateService(service, settings);
    console.log(`${service.name}: ${applied.length > 0 ? `applied ${applied.join(', ')}` : 'up to date'}`);
  }
  return 0;
}
