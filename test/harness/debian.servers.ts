import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { freePort, LoggedProcess, pollUntil } from '@app/dev-stack';

const INSTALLED = '/usr/lib/postgresql';
export const DATABASE_PASSWORD = 'a-password-for-tests';

/** Neither server runs as root. */
const account = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

function scratchFolder() {
  const dir = mkdtempSync(join(tmpdir(), 'wallet-server-'));
  if (account.uid) chownSync(dir, account.uid, account.gid);
  return dir;
}

async function launch(
  dir: string,
  command: string,
  args: string[],
  readyText: string,
  stopSignal: NodeJS.Signals,
) {
  const env = { LC_ALL: 'C', PATH: `${process.env.PATH}:/usr/sbin` };
  const server = new LoggedProcess(command, args, {
    ...account,
    cwd: dir,
    env,
    logFile: join(dir, 'log'),
    stopSignal,
  });
  await pollUntil(() => !server.running || server.output.includes(readyText), { timeoutMs: 60_000 });
  if (!server.running) throw server.failure(`${command} did not start`);
  return server;
}

export async function query(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url).on('error', () => undefined);
  await client.connect();
  return client
    .query(text, values)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

function binaries() {
  if (process.env.POSTGRES_BIN) return process.env.POSTGRES_BIN;
  if (!existsSync(INSTALLED))
    throw new Error('Install the package postgresql, or set POSTGRES_BIN to the folder of initdb.');
  return join(INSTALLED, readdirSync(INSTALLED).sort().pop(), 'bin');
}

/** A throw-away cluster of the system's PostgreSQL, with nothing of the product's choosing in it. */
export class SystemPostgres {
  private server: LoggedProcess;
  private readonly dir = scratchFolder();
  private databases = 0;

  private constructor(
    readonly port: number,
    private readonly settings: string[],
  ) {}

  static async start(...settings: string[]) {
    const postgres = new SystemPostgres(await freePort(), settings);
    writeFileSync(join(postgres.dir, 'password'), DATABASE_PASSWORD);
    const args = [
      '-D',
      'data',
      '-U',
      'postgres',
      '--pwfile=password',
      '-A',
      'scram-sha-256',
      '-E',
      'UTF8',
      '--locale=C',
      '-N',
    ];
    execFileSync(join(binaries(), 'initdb'), args, { ...account, cwd: postgres.dir });
    await postgres.launch();
    return postgres;
  }

  url(database = 'postgres', user = 'postgres', port = this.port) {
    return `postgres://${user}:${DATABASE_PASSWORD}@127.0.0.1:${port}/${database}`;
  }

  sql(text: string) {
    return query(this.url(), text);
  }

  /** A new database with `defaults`, and its owner of the same name, who is no superuser. */
  async newDatabase(defaults: Record<string, string> = {}, options = '') {
    const name = `wallet_${(this.databases += 1)}`;
    await this.sql(`create role ${name} login password '${DATABASE_PASSWORD}'`);
    await this.sql(`create database ${name} owner ${name} template template0 ${options}`);
    // For the owner alone, so that a test's own statements are read as usual.
    for (const [setting, value] of Object.entries(defaults))
      await this.sql(`alter role ${name} in database ${name} set ${setting} = ${value}`);
    return { name, url: this.url(name, name), superuserUrl: this.url(name) };
  }

  /** The immediate stop, which writes nothing more, and a new start. */
  async crash() {
    process.kill(this.server.pid, 'SIGQUIT');
    await this.server.exited;
    await this.launch();
  }

  async stop() {
    await this.server.stop();
    rmSync(this.dir, { recursive: true, force: true });
  }

  private async launch() {
    const settings = [
      `port=${this.port}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      ...this.settings,
    ];
    const args = ['-D', 'data', ...settings.flatMap((setting) => ['-c', setting])];
    this.server = await launch(
      this.dir,
      join(binaries(), 'postgres'),
      args,
      'ready to accept connections',
      'SIGINT',
    );
  }
}

/** PgBouncer in front of one database and its owner, in its default configuration but for `settings`. */
export async function startPgBouncer(postgres: SystemPostgres, name: string, ...settings: string[]) {
  const [dir, port] = [scratchFolder(), await freePort()];
  const configure = (...more: string[]) => {
    const lines = [
      ...['[databases]', `${name} = host=127.0.0.1 port=${postgres.port}`, '[pgbouncer]'],
      ...[
        'listen_addr = 127.0.0.1',
        `listen_port = ${port}`,
        'unix_socket_dir =',
        'auth_file = users',
        ...more,
      ],
    ];
    writeFileSync(join(dir, 'pgbouncer.ini'), lines.join('\n'));
  };
  configure(...settings);
  writeFileSync(join(dir, 'users'), `"${name}" "${DATABASE_PASSWORD}"\n`);
  const server = await launch(dir, 'pgbouncer', ['pgbouncer.ini'], 'process up', 'SIGTERM');
  return {
    url: postgres.url(name, name, port),
    reconfigure(...more: string[]) {
      configure(...more);
      process.kill(server.pid, 'SIGHUP');
    },
    async stop() {
      await server.stop();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
