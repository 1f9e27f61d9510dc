import { sign } from 'node:crypto';
import { type Kysely, type SelectQueryBuilder, sql, type Transaction } from 'kysely';
import { Gauge } from 'prom-client';
import type { Database } from '../database/database';
import { timeOf } from '../database/time-ordered.id';
import { PeriodicWorker } from '../periodic.worker';
import { type BlockRow, type Seal, toSeal } from './seal.dto';
import { blockHashOf, type Digest, type SealKey } from './seal.format';
import type { Sealer } from './sealer';

const MOST_DIGESTS = 5_000;

const lag = new Gauge({
  name: 'wallet_seal_lag_seconds',
  help: "How long a module's next block has been due; 0 if it is not.",
  labelNames: ['module'],
});

export interface SealTables {
  sealDigests: Digest & { mac: Buffer; block: bigint | null };
  sealBlocks: BlockRow;
}

/** Links a schema's digests into its chain of signed blocks, apart from the path of money. Replicas take turns. */
export class BlockWorker extends PeriodicWorker {
  protected readonly pauseMs = 1_000;

  constructor(
    private readonly db: Database<SealTables>,
    private readonly sealer: Sealer,
    /** Writes a block's event in its commit. */
    private readonly tell?: (db: Transaction<SealTables>, seal: Seal) => Promise<void>,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const { key, schema } = this.sealer;
    if (!key) return false;
    const oldest = await this.unchained(this.db).limit(1).executeTakeFirst();
    // One from the future was stored before the clock was set back.
    const dueSeconds = oldest
      ? Math.abs(Date.now() - timeOf(oldest.id)) / 1_000 - this.sealer.settings().everySeconds
      : -1;
    lag.set({ module: schema }, Math.max(dueSeconds, 0));
    if (dueSeconds < 0) return false;

    const seal = await this.db.transaction().execute((db) => this.addBlock(db, key));
    if (seal) this.logger.log(`Sealed ${seal.head}`);
    return seal !== undefined;
  }

  /** Whatever is committed and in no block. A cursor would miss some, since ids are not in the order of commits. */
  private unchained(
    db: Kysely<SealTables>,
  ): SelectQueryBuilder<SealTables, 'sealDigests', { id: string; mac: Buffer }> {
    return db
      .withSchema(this.sealer.schema)
      .selectFrom('sealDigests')
      .select(['id', 'mac'])
      .where('block', 'is', null)
      .orderBy('id');
  }

  private async addBlock(transaction: Transaction<SealTables>, key: SealKey): Promise<Seal | undefined> {
    const { schema } = this.sealer;
    const turn =
      await sql`select where pg_try_advisory_xact_lock(hashtextextended(${`sealing:${schema}`}, 0))`.execute(
        transaction,
      );
    const digests =
      turn.rows.length > 0 ? await this.unchained(transaction).limit(MOST_DIGESTS).execute() : [];
    if (digests.length === 0) return undefined;

    const db = transaction.withSchema(schema);
    const last = await db
      .selectFrom('sealBlocks')
      .select(['number', 'hash'])
      .orderBy('number', 'desc')
      .limit(1)
      .executeTakeFirst();
    const block = {
      number: (last?.number ?? 0n) + 1n,
      previousHash: last?.hash ?? '',
      keyId: key.id,
      sealedAt: new Date(),
    };
    const hash = blockHashOf(
      schema,
      block,
      digests.map(({ mac }) => mac),
    );
    const row = {
      ...block,
      hash,
      digests: digests.length,
      signature: sign(null, Buffer.from(hash), key.signer).toString('base64'),
    };
    await db.insertInto('sealBlocks').values(row).execute();
    await db
      .updateTable('sealDigests')
      .set({ block: block.number })
      .where(sql<boolean>`id = any(${digests.map(({ id }) => id)})`)
      .execute();
    const seal = toSeal(schema, row);
    await this.tell?.(transaction, seal);
    return seal;
  }
}
