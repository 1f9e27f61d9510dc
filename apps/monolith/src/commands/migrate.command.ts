import { DEV_NAMES, DevelopmentDefaults } from '@app/dev-stack';
import {
  loadSettings,
  migrateService,
  releasedModulesAt,
  type ServiceDefinition,
  type Teardown,
  UNFINISHED_ADVICE,
} from '@app/platform';

export function loadDatabaseSettings(
  services: ServiceDefinition[],
  teardown: Teardown,
): ReturnType<typeof loadSettings> {
  const developmentDefaults = new DevelopmentDefaults(services, teardown).forDatabases;
  return loadSettings(services, { developmentDefaults, otherNames: DEV_NAMES, databasesOnly: true });
}

export async function migrate(
  services: ServiceDefinition[],
  finish: boolean,
  teardown: Teardown,
): Promise<number> {
  const settings = await loadDatabaseSettings(services, teardown);
  // All are asked first, so that a refusal leaves no module finished.
  for (const { name } of finish ? services : []) {
    const running = await releasedModulesAt(name, settings);
    if (running.length === 0) continue;
    throw new Error(
      `The upgrade cannot be finished while the last release is connected, as: ${running.join(', ')}. ` +
        'Replace or stop those processes, and run this again.',
    );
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
