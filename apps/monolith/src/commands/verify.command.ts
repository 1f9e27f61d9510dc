import { openDatabase, ownKey, type ServiceName, type Teardown } from '@app/platform';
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
const UNDEFINED_TABLE_OR_COLUMN = ['42P01', '42703'];

/** Reconciles the ledger, and matches it with the transaction module's records. It writes nothing. */
export async function verify(teardown: Teardown): Promise<number> {
  const { settings } = await loadDatabaseSettings([walletApp, transactionApp], teardown);
  const ledger = new ReconciliationService(openDatabase(walletApp, settings, teardown));
  const transactions = openDatabase<TransactionTables>(transactionApp, settings, teardown);

  const reconciled = await ledger.reconcile().catch(explainIfEmpty('wallet'));
  const problems = reconciled.problems.map(({ detail }) => detail);
  for (const check of [overdrawnRemainders, misstatedRequests, misstatedTotals])
    problems.push(...(await check(transactions, MAX_PROBLEMS).catch(explainIfEmpty('transaction'))));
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

function explainIfEmpty(name: ServiceName): (error: unknown) => never {
  const key = 'Database__ConnectionString';
  return (error) => {
    if (!UNDEFINED_TABLE_OR_COLUMN.includes((error as { code?: string }).code ?? '')) throw error;
    throw new Error(
      `The ${name} module's tables are missing or out of date. Check ${key} and ${ownKey(name, key)}, or run "migrate".`,
    );
  };
}
