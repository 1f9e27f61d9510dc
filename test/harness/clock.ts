import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomUUID } from 'node:crypto';
import type { Sandbox } from '@app/dev-stack';
import { Login } from './login';
import { Product } from './product';

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;

/** PostgreSQL calls a built-in function by its id, so it cannot be replaced. Its name can go to another. */
const MOVABLE_DATABASE_CLOCK = [
  'create schema clock; create table clock.lead as select 0::float8 as ms',
  ...['now', 'statement_timestamp', 'clock_timestamp'].map(
    (name) => `
      alter function pg_catalog.${name}() rename to true_${name};
      create function pg_catalog.${name}() returns timestamptz language plpgsql ${name === 'clock_timestamp' ? 'volatile' : 'stable'}
        as 'begin return true_${name}() + (select ms from clock.lead) * interval ''1 ms''; end'`,
  ),
].join(';');

/** One clock for a sandbox's processes, its stand-in for Keycloak and its database. It runs on, and can be put ahead. */
export class Clock {
  private readonly file = join(process.env.TEST_RUN_DIR, `clock-${randomUUID()}`);
  private aheadMs = 0;
  private product: Product;

  /** For each process that is to follow it. */
  readonly settings = {
    TEST_CLOCK_FILE: this.file,
    NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'setup/clock.preload.js'))}`,
  };

  /** `create` makes a sandbox in which nothing has been migrated yet. */
  async rule(create: () => Promise<Sandbox>) {
    writeFileSync(this.file, new Float64Array(1));
    const { env } = process;
    process.env = { ...env, ...this.settings };
    const sandbox = await create().finally(() => (process.env = env));
    this.product = new Product(sandbox.addresses);
    await this.product.sql(MOVABLE_DATABASE_CLOCK);
    return sandbox;
  }

  now() {
    return new Date(Date.now() + this.aheadMs);
  }

  /** Such as `2026-01-31`, in UTC. */
  get today() {
    return this.now().toISOString().slice(0, 10);
  }

  async advance(ms: number) {
    this.aheadMs += Math.round(ms);
    await this.product.sql('update clock.lead set ms = $1', [this.aheadMs]);
    writeFileSync(this.file, new Float64Array([this.aheadMs]), { flag: 'r+' });
    Login.renewAll();
  }

  /** To the next time that it is `time` in UTC, such as `23:50`. */
  advanceTo(time: string) {
    return this.advance((Date.parse(`${this.today}T${time}Z`) - this.now().getTime() + DAY_MS) % DAY_MS);
  }
}
