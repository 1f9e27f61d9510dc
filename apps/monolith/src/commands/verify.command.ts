import {
  type Database,
  openDatabase,
  requireMigrated,
  type ServiceDefinition,
  type Teardown,
  withOwnConnection,
} from '@app/platform';
import {
  labelsOfTransactions,
  misstatedRequests,
  misstatedTotals,
  overdrawnRemainders,
  transactionApp,
  transactionsFrom,
  type TransactionTables,
} from '../../../transaction/src';
import { enteredLabels, ReconciliationService, walletApp } from '../../../wallet/src';
import { mislabelled } from './label.matcher';
import { loadDatabaseSettings } from './migrate.command';
import { mismatches } from './posting.matcher';
import { readHeads, sealProblems } from './seal.check';

const MAX_PROBLEMS = 5_000;

/** Reconciles the ledger, matches it with the transaction module's records, and checks all seals. It writes nothing. */
export async function verify(
  services: ServiceDefinition[],
  sealFiles: string[],
  teardown: Teardown,
): Promise<number> {
  const heads = readHeads(sealFiles);
  const spare = services
    .map(({ name }) => name)
    .filter((name) => name !== 'wallet' && name !== 'transaction');
  const { settings, apps } = await loadDatabaseSettings(services, teardown, spare);
  for (const app of [walletApp, transactionApp]) await requireMigrated(app, settings);
  const ledger = new ReconciliationService(openDatabase(walletApp, settings, teardown));
  const transactions = openDatabase<TransactionTables>(transactionApp, settings, teardown);

  const notes: string[] = [];
  // Side by side, so that PostgreSQL works for one while Node works for another.
  const found = await Promise.all([
    firstOf(bookProblems(ledger, transactions)),
    withOwnConnection('wallet', settings, (connection) =>
      firstOf(mislabelled(enteredLabels(connection), (ids) => labelsOfTransactions(transactions, ids))),
    ),
    firstOf(sealProblems(services, apps, settings, heads, notes)),
  ]);
  const problems = found.flat();
  if (problems.length === 0) {
    console.log(['The ledger is balanced, and every transaction matches its posting.', ...notes].join('\n'));
    return 0;
  }
  console.log([...problems, ...notes, `Problems found: ${problems.length}.`].join('\n'));
  return 1;
}

async function* bookProblems(
  ledger: ReconciliationService,
  transactions: Database<TransactionTables>,
): AsyncGenerator<string> {
  yield* (await ledger.reconcile()).problems.map(({ detail }) => detail);
  for (const check of [overdrawnRemainders, misstatedRequests, misstatedTotals])
    yield* await check(transactions, MAX_PROBLEMS);
  yield* mismatches({
    transactionsFrom: (id, limit) => transactionsFrom(transactions, id, limit),
    postingsFrom: (id, limit) => ledger.postingsFrom(id, limit),
  });
}

async function firstOf(problems: AsyncGenerator<string>): Promise<string[]> {
  const first: string[] = [];
  for await (const problem of problems) if (first.push(problem) >= MAX_PROBLEMS) break;
  return first;
}
