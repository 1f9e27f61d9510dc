import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LoggedProcess } from '../host/logged.process';
import { privateDir, randomSecret, remembered } from '../host/private.files';
import { accountFor, reach } from './postgres.account';
import { findBinaries } from './postgres.binaries';

const DRAFT_PREFIX = 'initdb-';

export const SUPERUSER = 'wallet';

/** Builds the cluster beside its place and moves it in when whole, so that a killed run leaves no half of one. */
async function initializeCluster(clusterDir: string, password: string): Promise<void> {
  const home = dirname(clusterDir);
  const draft = mkdtempSync(join(home, DRAFT_PREFIX));
  writeFileSync(join(draft, 'password'), password, { mode: 0o600 });
  const account = accountFor(draft);
  const { path, openDir } = reach(draft, account);

  const args = [
    `--pgdata=${path}/cluster`,
    `--username=${SUPERUSER}`,
    `--pwfile=${path}/password`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    // The built-in provider needs no locale to be installed.
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ];
  const options = { ...account, openDir, cwd: '/', env: { TZ: 'UTC' }, logFile: join(home, 'initdb.log') };
  const initdb = new LoggedProcess(join(await findBinaries(account), 'initdb'), args, options);
  await initdb.succeed('PostgreSQL could not create its data folder');

  renameSync(join(draft, 'cluster'), clusterDir);
  for (const name of readdirSync(home).filter((entry) => entry.startsWith(DRAFT_PREFIX))) {
    rmSync(join(home, name), { recursive: true, force: true, maxRetries: 10 });
  }
}

/** The data folder's cluster, which is made if it is missing. */
export async function ensureCluster(
  dataDir: string,
): Promise<{ home: string; clusterDir: string; password: string }> {
  const home = privateDir(dataDir, 'postgres');
  const clusterDir = join(home, 'cluster');
  const password = remembered(join(home, 'password.json'), randomSecret);
  if (!existsSync(clusterDir)) await initializeCluster(clusterDir, password);
  return { home, clusterDir, password };
}
