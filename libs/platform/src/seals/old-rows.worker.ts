import { type Connection, rowsOf } from '../database/connection.pool';
import type { Statement } from '../database/round.trip';
import { PeriodicWorker } from '../periodic.worker';
import type { OldRowsPermit } from './old-rows.permit';
import type { SealSource } from './seal.source';
import type { Sealer } from './sealer';
import { unitsOf } from './unit.reader';

const UNITS_IN_A_DIGEST = 100;

export type WithConnection = <Result>(work: (connection: Connection) => Promise<Result>) => Promise<Result>;

/** Seals the rows from before there were seals. A new row has its digest from its commit on, so those with none are the old. */
export class OldRowsWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;
  private giveUp?: () => void;

  constructor(
    private readonly sealer: Sealer,
    private readonly sources: SealSource[],
    private readonly permit: OldRowsPermit,
    private readonly withConnection: WithConnection,
  ) {
    super();
  }

  override onModuleDestroy(): Promise<void> {
    this.giveUp?.();
    return super.onModuleDestroy();
  }

  protected async round(): Promise<boolean> {
    if (!(await this.permit.open())) return false;
    await this.withConnection(async (connection) => {
      if (this.stopped) return;
      // Sorting a large ledger must not hold up a stop. The next start goes on with what is left.
      const stopping = new Promise<void>((resolve) => (this.giveUp = resolve));
      await Promise.race([this.sealAll(connection), stopping]);
      connection.retire();
    });
    return false;
  }

  private async sealAll(connection: Connection): Promise<void> {
    const { schema } = this.sealer;
    const turn = await rowsOf(
      connection,
      'select where pg_try_advisory_lock(hashtextextended($1, 0))',
      `sealing-old:${schema}`,
    );
    const name = turn.length > 0 && (await this.permit.open());
    if (!name) return;

    let count = 0;
    for (const source of this.sources) {
      for await (const page of unitsOf(connection, schema, source, false)) {
        const old = page.filter(({ sealed }) => sealed.length === 0);
        count += old.length;
        const digests: Statement[] = [];
        while (old.length > 0) {
          const units = old.splice(0, UNITS_IN_A_DIGEST);
          digests.push(...this.sealer.digestOf(source.name, () => units));
        }
        if (digests.length > 0) await connection.send(digests);
      }
    }
    await this.permit.close(name);
    if (count > 0)
      this.logger.warn(
        `Sealed ${count} transactions and audit records of ${schema} that had no seal, as they stood`,
      );
  }
}
