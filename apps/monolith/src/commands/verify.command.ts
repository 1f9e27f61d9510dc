import { openDatabase, requireMigrated, type ServiceDefinition, type Teardown } from '@app/platform';
import {
  misstatedRequests,
  misstatedTotals,
  overdrawnRemainders,
  transactionApp,
  transactionsFrom,
  type TransactionTables,
} from '../../../transaction/src';
import { ReconciliationService, walletApp } from '../../../wallet/src';
import { loadDatabaseSettings } from './migrate.command';
import { mismatches } from './posting.matcher';
import { type Heads, readHeads, sealProblems } from './seal.check';

const MAX_PROBLEMS = 5_000;

/** Reconciles the ledger, matches it with the transaction module's records, and checks all seals. It writes nothing. */
export async function verify(
  services: ServiceDefinition[],
  sealFile: string | undefined,
  teardown: Teardown,
): Promise<number> {
  const heads: Heads = sealFile === undefined ? new Map<string, never>() : readHeads(sealFile);
  const spare = services
    .map(({ name }) => name)
    .filter((name) => name !== 'wallet' && name !== 'transaction');
  const { settings, apps } = await loadDatabaseSettings(services, teardown, spare);
  for (const app of [walletApp, transactionApp]) await requireMigrated(app, settings);
  const ledger = new ReconciliationService(openDatabase(walletApp, settings, teardown));
  const transactions = openDatabase<TransactionTables>(transactionApp, settings, teardown);

  const reconciled = await ledger.reconcile();
  const problems = reconciled.problems.map(({ detail }) => detail);
  for (const check of [overdrawnRemainders, misstatedRequests, misstatedTotals])
    problems.push(...(await check(transactions, MAX_PROBLEMS)));
  for await (const mismatch of mismatches({
    transactionsFrom: (id, limit) => transactionsFrom(transactions, id, limit),
    postingsFrom: (id, limit) => ledger.postingsFrom(id, limit),
  })) {
    if (problems.push(mismatch) >= MAX_PROBLEMS) break;
  }

  const notes: string[] = [];
  for await (const problem of sealProblems(services, apps, settings, heads, notes)) problems.push(problem);
  if (problems.length === 0) {
    console.log(['The ledger is balanced, and every transaction matches its posting.', ...notes].join('\n'));
    return 0;
  }
  console.log([...problems, ...notes, `Problems found: ${problems.length}.`].join('\n'));
  return 1;
}
