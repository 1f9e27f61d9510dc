import { CompiledQuery, type QueryExecutorProvider } from 'kysely';
import type { AuditedChange, AuditTrail, Database } from '@app/platform';
import { currentContext, runInContext } from '@app/security';

export interface StoreTransaction {
  query<Row = Record<string, unknown>>(sql: string, values?: unknown[]): Promise<Row[]>;
  /** Adds to the module's audit trail, in the caller's name or, with no caller, in the module's. */
  audit(change: AuditedChange): Promise<void>;
}

/** A plugin module's own schema. `values` fill `$1`, `$2` and so on, and columns come in camelCase. */
export abstract class Store {
  abstract query<Row = Record<string, unknown>>(sql: string, values?: unknown[]): Promise<Row[]>;
  /** `work` may be run again after it has met a lock, so it must change nothing else. */
  abstract transaction<Result>(work: (transaction: StoreTransaction) => Promise<Result>): Promise<Result>;
}

export function storeOf(db: Database, trail: AuditTrail): Store {
  const queryOn =
    (runner: QueryExecutorProvider): Store['query'] =>
    async <Row>(sql: string, values: unknown[] = []) =>
      (await runner.getExecutor().executeQuery<Row>(CompiledQuery.raw(sql, values))).rows;
  const name = `${db.schemaName}-client`;
  return {
    query: queryOn(db),
    transaction: (work) => {
      const context = currentContext();
      const named = { requestId: '', ...context, caller: context?.caller ?? { id: name, name, roles: [] } };
      return db.atomically((transaction) =>
        work({
          query: queryOn(transaction),
          audit: (change) => runInContext(named, () => trail.record(transaction, change)),
        }),
      );
    },
  };
}
