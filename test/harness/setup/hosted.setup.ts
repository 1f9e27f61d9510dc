import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { query, startPgBouncer, SystemPostgres } from '../debian.servers';
import { WITH_EVENTS } from '../product';
import { share, stopLater } from './shared.products';

const CHANGED_DEFAULTS = {
  default_transaction_isolation: 'serializable',
  default_transaction_deferrable: 'on',
  synchronous_commit: 'off',
  statement_timeout: '200',
  lock_timeout: '1',
  idle_in_transaction_session_timeout: '200',
  exit_on_error: 'on',
  client_encoding: 'LATIN1',
  client_min_messages: 'debug1',
  datestyle: "'German, DMY'",
  intervalstyle: 'sql_standard',
  timezone: "'Asia/Kathmandu'",
  extra_float_digits: '-15',
  bytea_output: 'escape',
  array_nulls: 'off',
  standard_conforming_strings: 'off',
  backslash_quote: 'off',
  transform_null_equals: 'on',
  quote_all_identifiers: 'on',
  search_path: 'shadow, pg_catalog',
  row_security: 'off',
  check_function_bodies: 'off',
  plan_cache_mode: 'force_generic_plan',
  enable_indexscan: 'off',
  enable_nestloop: 'off',
  enable_seqscan: 'off',
  work_mem: '64',
};

/** Comes before the built-in function for whoever keeps the search path above. */
const SHADOW = `
  create schema shadow;
  grant usage on schema shadow to public;
  create function shadow.gen_random_uuid() returns uuid language sql as 'select null::uuid'`;

/** The product as a tenant: on the system's PostgreSQL with other defaults, through PgBouncer, as no superuser. */
export default async function shareHosted(config) {
  const postgres = await SystemPostgres.start();
  stopLater(postgres);
  await share('hosted', config, async () => {
    const { name, superuserUrl } = await postgres.newDatabase(CHANGED_DEFAULTS);
    await query(superuserUrl, SHADOW);
    // What the manual counts for a monolith with events and the bank.
    const pooler = await startPgBouncer(postgres, name, 'default_pool_size = 27');
    stopLater(pooler);
    const sandbox = await Sandbox.create(TOPOLOGIES.monolith, superuserUrl);
    stopLater(sandbox);
    await sandbox.runAll({ ...WITH_EVENTS, Database__ConnectionString: pooler.url });
    return sandbox;
  });
}
