import {
  loadSettings,
  migrateService,
  outsideProduction,
  type ServiceDefinition,
  type Teardown,
  UNFINISHED_ADVICE,
  whyNotFinishableAt,
} from '@app/platform';

export async function loadDatabaseSettings(
  services: ServiceDefinition[],
  teardown: Teardown,
): ReturnType<typeof loadSettings<ServiceDefinition>> {
  const devStack = await outsideProduction(() => import('../../../../libs/dev-stack/src/index.js'));
  return loadSettings(services, {
    ...devStack?.defaultsForDatabases(services, teardown),
    databasesOnly: true,
  });
}

export async function migrate(
  wanted: ServiceDefinition[],
  finish: boolean,
  teardown: Teardown,
): Promise<number> {
  const { settings, apps: services } = await loadDatabaseSettings(wanted, teardown);
  // All are asked first, so that a refusal leaves no module finished.
  for (const { name } of finish ? services : []) {
    const obstacle = await whyNotFinishableAt(name, settings);
    if (obstacle) throw new Error(`The upgrade cannot be finished while ${obstacle}.`);
  }
  let exitCode = 0;
  for (const service of services) {
    const { applied, isFinished } = await migrateService(service, settings, finish);
    const done = applied.length > 0 ? `applied ${applied.join(', ')}` : 'up to date';
    console.log(`${service.name}: ${done}${isFinished ? '' : `; ${UNFINISHED_ADVICE}`}`);
    if (finish && !isFinished) exitCode = 1;
  }
  return exitCode;
}
