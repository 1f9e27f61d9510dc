import {
  loadSettings,
  migrateServices,
  outsideProduction,
  type ServiceDefinition,
  type Teardown,
} from '@app/platform';

export async function loadDatabaseSettings(
  services: ServiceDefinition[],
  teardown: Teardown,
  spare: string[] = [],
): ReturnType<typeof loadSettings<ServiceDefinition>> {
  const devStack = await outsideProduction(() => import('../../../../libs/dev-stack/src/index.js'));
  return loadSettings(services, {
    ...devStack?.defaultsForDatabases(
      services.filter(({ name }) => !spare.includes(name)),
      teardown,
    ),
    databasesOnly: true,
    spare,
  });
}

export async function migrate(wanted: ServiceDefinition[], teardown: Teardown): Promise<number> {
  const { settings, apps } = await loadDatabaseSettings(wanted, teardown);
  await migrateServices(apps, settings, (name, applied) =>
    console.log(`${name}: ${applied.length > 0 ? `applied ${applied.join(', ')}` : 'up to date'}`),
  );
  return 0;
}
