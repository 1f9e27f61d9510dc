import { Logger } from '@nestjs/common';
import { messageOf, type SettingsStore } from '@app/security';
import { auditMigration, auditNamesMigration } from '../audit/audit.migration';
import { resized } from '../database/connection.budget';
import { ConnectionPool, type ConnectionSource } from '../database/connection.pool';
import { Database } from '../database/database';
import { finishingNames } from '../database/migration.plan';
import { Migrator } from '../database/migrator';
import { checkServer } from '../database/server.check';
import { UpgradeGate, whyNotFinishable } from '../database/upgrade.gate';
import { DomainError } from '../errors/domain.error';
import { describeFailure } from '../errors/failure.describer';
import { SERVICE_NAMES, type ServiceName, SERVICES } from '../service.table';
import type { Teardown } from '../teardown';
import type { ServiceDefinition } from './app.definition';
import type { ProcessSettings } from './process.settings';

type Settings = SettingsStore<ProcessSettings>;

const INSUFFICIENT_PRIVILEGE = '42501';

export const UNFINISHED_ADVICE =
  'new features are off until every process is replaced, and "wallet-framework migrate --finish" has run';

const logger = new Logger('Database');
/** The warnings given so far. Modules that share a database server would otherwise each repeat them. */
const warned = new Set<string>();

function warnOnce(warning: string): void {
  if (!warned.has(warning)) logger.warn(warning);
  warned.add(warning);
}

function sourceOf(name: ServiceName, settings: Settings): ConnectionSource {
  return {
    connectionString: () =>
      settings.current[SERVICES[name].section].Database.ConnectionString ??
      settings.current.Database.ConnectionString ??
      '',
    reloadSecrets: settings.reload,
  };
}

const migrationPoolName = (name: ServiceName): string => `${name}-migration`;

export function whyNotFinishableAt(name: ServiceName, settings: Settings): Promise<string | undefined> {
  return onMigrationPool(name, settings, (pool) =>
    pool.use((connection) => whyNotFinishable(connection, migrationPoolName(name))),
  );
}

/**
 * Checks the module's server, and migrates its schema. With `finish`, it also finishes an upgrade, unless the last
 * release is still connected.
 */
export function migrateService(
  { name, migrations: own }: ServiceDefinition,
  settings: Settings,
  finish: boolean,
): ReturnType<Migrator['migrate']> {
  const migrations = {
    '0000-audit': auditMigration(name),
    '0000-audit-names': auditNamesMigration(name),
    ...own,
  };
  return onMigrationPool(name, settings, async (pool) => {
    const { refusal, warnings } = await checkServer(pool, SERVICE_NAMES);
    if (refusal) throw new Error(refusal);
    warnings.forEach(warnOnce);
    return pool.use(async (connection) => {
      const mayFinish = finish && !(await whyNotFinishable(connection, migrationPoolName(name)));
      return new Migrator(connection, name, migrations).migrate(mayFinish);
    });
  });
}

async function onMigrationPool<Result>(
  name: ServiceName,
  settings: Settings,
  work: (pool: ConnectionPool) => Promise<Result>,
): Promise<Result> {
  const options = { name: migrationPoolName(name), size: 2, statementTimeoutMs: 0 };
  const pool = new ConnectionPool(sourceOf(name, settings), options);
  try {
    return await work(pool);
  } catch (error) {
    throw new Error(`The ${name} module cannot use its database: ${causeAndCure(error, name)}.`, {
      cause: error,
    });
  } finally {
    await pool.end();
  }
}

function causeAndCure(error: unknown, schema: string): string {
  if (error instanceof DomainError) return `${describeFailure(error)} (see Database__ConnectionString)`;
  if ((error as { code?: string }).code !== INSUFFICIENT_PRIVILEGE) return messageOf(error);
  return `${messageOf(error)}: its role must own its schema, as after "create schema ${schema} authorization <role>"`;
}

export function openDatabase<Tables>(
  { name, migrations }: ServiceDefinition,
  settings: Settings,
  teardown: Teardown,
): Database<Tables> {
  const sizes = resized(SERVICES[name].connections, settings.current.Database.PoolSize);
  const upgrade = new UpgradeGate(name, finishingNames(migrations));
  const database = new Database<Tables>(name, upgrade, sourceOf(name, settings), sizes);
  teardown.add(() => database.destroy());
  return database;
}

/** It never stops a start: a server that is full now may have room once an older process has gone. */
export async function warnOfConnectionShortage(databases: Database[]): Promise<void> {
  const count = (database: Database): Promise<string[]> =>
    database
      .connectionShortages()
      .catch((error: unknown) => [`The database's connections cannot be counted: ${describeFailure(error)}`]);
  // The first round connects each module, so that each count of the second includes them all.
  await Promise.all(databases.map(count));
  (await Promise.all(databases.map(count))).flat().forEach(warnOnce);
}
