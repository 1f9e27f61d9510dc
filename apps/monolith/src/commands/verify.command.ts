import { openDatabase, requireMigrated, type Teardown } from '@app/platform';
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

const MAX_PROBLEMS = 5_000;

/** Reconciles the ledger, and matches it with the transaction module's records. It writes nothing. */
export async function verify(teardown: Teardown): Promise<number> {
  const { settings } = await loadDatabaseSettings([walletApp, transactionApp], teardown);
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

  if (problems.length === 0) {
    console.log('The ledger is balanced, and every transaction matches its posting.');
    return 0;
  }
  console.log([...problems, `Problems found: ${problems.length}.`].join('\n'));
  return 1;
}
