import { openDatabase, ownKey, type ServiceName, type Teardown } from '@app/platform';
import { transactionApp, transactionsFrom, type TransactionTables } from '../../../transaction/src';
import { ReconciliationService, walletApp } from '../../../wallet/src';
import { loadDatabaseSettings } from './migrate.command';
import { mismatches } from './posting.matcher';

const MAX_PROBLEMS = 5_000;
const UNDEFINED_TABLE = '42P01';

/** Reconciles the ledger, and matches it with the transaction module's records. It writes nothing. */
export async function verify(teardown: Teardown): Promise<number> {
  const settings = await loadDatabaseSettings([walletApp, transactionApp], teardown);
  const ledger = new ReconciliationService(openDatabase('wallet', settings, teardown));
  const transactions = openDatabase<TransactionTables>('transaction', settings, teardown);

  const reconciled = await ledger.reconcile().catch(explainIfEmpty('wallet'));
  const problems = reconciled.problems.map(({ detail }) => detail);
  for await (const mismatch of mismatches({
    transactionsFrom: (id, limit) =>
      transactionsFrom(transactions, id, limit).catch(explainIfEmpty('transaction')),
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
    if ((error as { code?: string }).code !== UNDEFINED_TABLE) throw error;
    throw new Error(
      `The ${name} module's tables are missing. Check ${key} and ${ownKey(name, key)}, or run "migrate".`,
    );
  };
}
