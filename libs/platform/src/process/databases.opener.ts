import { Logger } from '@nestjs/common';
import { messageOf, type SettingsStore } from '@app/security';
import { auditByNameMigration, auditMigration, auditNamesMigration } from '../audit/audit.migration';
import { resized } from '../database/connection.budget';
import { type Connection, ConnectionPool, type ConnectionSource } from '../database/connection.pool';
import { Database } from '../database/database';
import { Migrator } from '../database/migrator';
import { checkServer } from '../database/server.check';
import { Busy } from '../errors/common.errors';
import { DomainError } from '../errors/domain.error';
import { describeFailure } from '../errors/failure.describer';
import { sealMigration } from '../seals/seal.migration';
import { ownKey, sectionOf, SERVICE_NAMES, type ServiceName, SERVICES } from '../service.table';
import type { Teardown } from '../teardown';
import type { ServiceDefinition } from './app.definition';
import type { ProcessSettings } from './process.settings';

type Settings = SettingsStore<ProcessSettings>;

const INSUFFICIENT_PRIVILEGE = '42501';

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
      settings.current[sectionOf(name)].Database.ConnectionString ??
      settings.current.Database.ConnectionString ??
      '',
    reloadSecrets: settings.reload,
  };
}

/** Checks each module's server, and migrates its schema. All are asked first, so that a refusal changes nothing. */
export async function migrateServices(
  services: readonly ServiceDefinition[],
  settings: Settings,
  report: (name: ServiceName, applied: string[]) => void,
): Promise<void> {
  for (const service of services) {
    await onMigrationPool(service.name, settings, async (pool) => {
      const { refusal, warnings } = await checkServer(pool, SERVICE_NAMES);
      if (refusal) throw new Error(refusal);
      warnings.forEach(warnOnce);
      await pool.use((connection) => migratorOf(service, settings, connection).refuseBesideOtherVersion());
    });
  }
  for (const service of services)
    report(service.name, await withMigrator(service, settings, (migrator) => migrator.migrate()));
}

/** For a command that only reads. It throws unless the module's schema is that of this version. */
export function requireMigrated(service: ServiceDefinition, settings: Settings): Promise<void> {
  const key = 'Database__ConnectionString';
  return withMigrator(service, settings, async (migrator) => {
    if ((await migrator.due()).length === 0) return;
    throw new Error(
      `its tables are missing or out of date. Check ${key} and ${ownKey(service.name, key)}, or run "migrate"`,
    );
  });
}

function migratorOf(
  { name, migrations: own }: ServiceDefinition,
  settings: Settings,
  connection: Connection,
): Migrator {
  const migrations = {
    '0000-audit': auditMigration(name),
    '0000-audit-by-name': auditByNameMigration(name),
    '0000-audit-names': auditNamesMigration(name),
    '0000-seals': sealMigration(name),
    ...own,
  };
  const { searchParams } = new URL(sourceOf(name, settings).connectionString());
  return new Migrator(connection, name, migrations, searchParams.get('application_name'));
}

function withMigrator<Result>(
  service: ServiceDefinition,
  settings: Settings,
  work: (migrator: Migrator) => Promise<Result>,
): Promise<Result> {
  return onMigrationPool(service.name, settings, (pool) =>
    pool.use((connection) => work(migratorOf(service, settings, connection))),
  );
}

/** For work that may take minutes. The connection is closed afterwards. */
export async function withOwnConnection<Result>(
  name: ServiceName,
  settings: Settings,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const pool = new ConnectionPool(sourceOf(name, settings), {
    name: `${name}-seals`,
    size: 1,
    statementTimeoutMs: 0,
  });
  return pool.use(work).finally(() => pool.end());
}

async function onMigrationPool<Result>(
  name: ServiceName,
  settings: Settings,
  work: (pool: ConnectionPool) => Promise<Result>,
): Promise<Result> {
  const options = { name: `${name}-migration`, size: 2, statementTimeoutMs: 0 };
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
  if (error instanceof Busy)
    return 'another session has used one of its tables for a minute. End that session';
  if (error instanceof DomainError) return `${describeFailure(error)} (see Database__ConnectionString)`;
  if ((error as { code?: string }).code !== INSUFFICIENT_PRIVILEGE) return messageOf(error);
  return `${messageOf(error)}: its role must own its schema, as after "create schema ${schema} authorization <role>"`;
}

export function openDatabase<Tables>(
  { name }: ServiceDefinition,
  settings: Settings,
  teardown: Teardown,
): Database<Tables> {
  const sizes = resized(SERVICES[name].connections, settings.current.Database.PoolSize);
  const database = new Database<Tables>(name, sourceOf(name, settings), sizes);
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
