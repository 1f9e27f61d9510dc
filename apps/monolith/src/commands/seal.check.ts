import { readFileSync, statSync } from 'node:fs';
import {
  describeFailure,
  HEAD,
  OldRowsPermit,
  type ProcessSettings,
  SealChecker,
  type Sealer,
  sealerOf,
  sealSourcesOf,
  sectionOf,
  type ServiceDefinition,
  type ServiceName,
  withOwnConnection,
} from '@app/platform';
import { messageOf, RedisConnection, type SettingsStore } from '@app/security';

type Settings = SettingsStore<ProcessSettings>;

const MOST_PROBLEMS = 1_000;
const NO_TABLES = 'its tables are not in that database';

/** By module, each with its block's number. */
export type Heads = Map<string, [bigint, string][]>;

/** A file may be a log, an event, an answer of the API, or just the head. */
export function readHeads(files: string[]): Heads {
  const heads: Heads = new Map();
  for (const [, name = '', number = '', hash = ''] of files.flatMap(headsIn))
    (heads.get(name) ?? heads.set(name, []).get(name))?.push([BigInt(number), hash]);
  return heads;
}

function headsIn(file: string): RegExpExecArray[] {
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? true)
    throw new Error(`--seal needs a file, and ${file} is none.`);
  // A head is ASCII. Without its zero bytes it reads the same in UTF-16, which one tool may append to another's UTF-8.
  const heads = [...readFileSync(file, 'latin1').replaceAll('\0', '').matchAll(HEAD)];
  // It may be the newest, which alone would show that the chain was cut off.
  const [broken] = heads.find(([, , , hash]) => !hash) ?? [];
  if (broken)
    throw new Error(`${file} has the head ${broken} without its 64 hexadecimal digits. Mend or remove it.`);
  if (heads.length > 0) return heads;
  throw new Error(
    `${file} has no head of a seal, which looks like seal:wallet:42: and 64 hexadecimal digits.`,
  );
}

/** Yields problems, and adds to `notes` what it has checked and what it could not. A module that is not `on` may have been. */
export async function* sealProblems(
  services: ServiceDefinition[],
  on: ServiceDefinition[],
  settings: Settings,
  heads: Heads,
  notes: string[],
): AsyncGenerator<string> {
  const { Url } = settings.current.Redis;
  const redis = Url ? await RedisConnection.open(Url) : undefined;
  const checked: string[] = [];
  try {
    for (const service of services) {
      const { name } = service;
      const sealer = sealerOf(name, settings);
      const obstacle = await obstacleOf(name, on.includes(service), settings, sealer);
      if (obstacle) {
        if (on.includes(service) || obstacle !== NO_TABLES)
          notes.push(`Not checked: the seals of ${name}, since ${obstacle}.`);
        continue;
      }
      // If Redis cannot say that old rows are still waiting, they are not taken to be.
      const areOldRowsWaiting = Boolean(await new OldRowsPermit(sealer, redis).open().catch(() => undefined));
      yield* await withOwnConnection(name, settings, async (connection) => {
        const checker = new SealChecker(connection, sealer);
        const problems: string[] = [];
        const found = checker.check(sealSourcesOf(service), heads.get(name) ?? [], areOldRowsWaiting);
        try {
          for await (const problem of found) if (problems.push(problem) >= MOST_PROBLEMS) break;
        } catch (error) {
          problems.push(`${name}: Its seals could not be checked to the end: ${messageOf(error)}`);
        }
        if (checker.unsealed > 0)
          notes.push(
            `Not checked: ${checker.unsealed} transactions and audit records of ${name} from before seals, which its process has yet to seal.`,
          );
        return problems;
      });
      checked.push(name);
    }
  } finally {
    await redis?.close();
  }
  if (checked.length > 0)
    notes.unshift(
      `Checked the seals of ${checked.join(', ')}${heads.size > 0 ? ', with the outside heads' : ''}.`,
    );
  for (const name of heads.keys())
    if (!checked.includes(name)) yield `${name}: Its outside head could not be checked.`;
}

async function obstacleOf(
  name: ServiceName,
  isOn: boolean,
  settings: Settings,
  sealer: Sealer,
): Promise<string | undefined> {
  const { Database, [sectionOf(name)]: own } = settings.current;
  if (!own.Database.ConnectionString && !Database.ConnectionString)
    return 'it has no Database__ConnectionString';
  try {
    // Of a module that is on, any table will do, or hiding one would be a way round the check.
    const { rows } = await withOwnConnection(name, settings, (connection) =>
      connection.query("select from pg_tables where schemaname = $1 and ($2 or tablename = 'seal_blocks')", [
        name,
        isOn,
      ]),
    );
    if (rows.length === 0) return NO_TABLES;
  } catch (error) {
    return `its database cannot be used (${describeFailure(error)})`;
  }
  if (!sealer.settings().isOn) return 'Seals__Enabled is false';
  return sealer.key ? undefined : 'it has no Seals__Key';
}
