import { verify } from 'node:crypto';
import { type Connection, rowsOf } from '../database/connection.pool';
import { pagesOf } from '../database/cursor.reader';
import type { BlockRow } from './seal.dto';
import { blockHashOf, hashOf, macOf, type SealKey } from './seal.format';
import type { SealSource } from './seal.source';
import type { Sealer } from './sealer';
import { unitsOf } from './unit.reader';

/** A block's digest, a block with none, or a digest whose block is not there. */
type ChainRow = { [Name in keyof BlockRow]: BlockRow[Name] | null } & {
  block: bigint | null;
  id: string | null;
  source: string;
  digestKeyId: string;
  mac: Buffer;
  units: Buffer;
};

/** Checks one schema's seals, in one snapshot and in constant memory. Each method yields a sentence for each problem. */
export class SealChecker {
  /** The units with no seal that were passed over. */
  unsealed = 0;
  private readonly keys: Map<string, SealKey>;

  constructor(
    private readonly connection: Connection,
    private readonly sealer: Sealer,
  ) {
    this.keys = new Map(sealer.keys.map((key) => [key.id, key]));
  }

  /** `heads` are hashes from outside, each with its block's number. */
  async *check(
    sources: SealSource[],
    heads: [bigint, string][],
    areOldRowsWaiting: boolean,
  ): AsyncGenerator<string> {
    await rowsOf(this.connection, 'begin isolation level repeatable read read only');
    await rowsOf(this.connection, 'set local jit = off');
    for (const problems of [
      this.chain(),
      this.heads(heads),
      ...sources.map((source) => this.units(source, areOldRowsWaiting)),
    ])
      for await (const problem of problems) yield `${this.sealer.schema}: ${problem}`;
  }

  private async *chain(): AsyncGenerator<string> {
    const { schema } = this.sealer;
    const query = `
      select coalesce(number, block) as block, number, sealed_at as "sealedAt", digests, blocks.key_id as "keyId",
        previous_hash as "previousHash", hash, signature, id, source, listed.key_id as "digestKeyId", mac, units
      from ${schema}.seal_blocks as blocks full join ${schema}.seal_digests as listed on block = number
      order by 1, id`;
    let previous: Pick<ChainRow, 'block' | 'hash'> = { block: 0n, hash: '' };
    let open: { row: ChainRow; macs: Buffer[] } | undefined;
    for await (const rows of pagesOf<ChainRow>(this.connection, query, true)) {
      for (const row of rows) {
        if (open && open.row.block !== row.block) {
          yield* this.blockFaults(open.row, open.macs, previous);
          [previous, open] = [open.row, undefined];
        }
        if (row.block !== null) open ??= { row, macs: [] };
        if (row.id === null) continue;
        open?.macs.push(row.mac);
        const key = this.keys.get(row.digestKeyId);
        if (key && macOf(key, schema, { ...row, id: row.id }).equals(row.mac)) continue;
        const place = `Digest ${row.id}${row.block === null ? '' : ` of block ${row.block}`}, which starts with ${firstIdOf(row.units)},`;
        yield `${place} ${key ? 'has been changed or inserted' : unknownKey(row.digestKeyId)}.`;
      }
    }
    if (open) yield* this.blockFaults(open.row, open.macs, previous);
  }

  private *blockFaults(
    row: ChainRow,
    macs: Buffer[],
    previous: Pick<ChainRow, 'block' | 'hash'>,
  ): Generator<string> {
    const [number, expected] = [row.block as bigint, (previous.block as bigint) + 1n];
    if (number > expected)
      yield number === expected + 1n
        ? `Block ${expected} has been removed.`
        : `Blocks ${expected} to ${number - 1n} have been removed.`;
    if (row.number === null) {
      yield `Block ${number} has been removed.`;
      return;
    }
    const block = row as BlockRow;
    const key = this.keys.get(block.keyId);
    const place = `Block ${number}, of ${block.sealedAt.toISOString()},`;
    if (!key) yield `${place} ${unknownKey(block.keyId)}.`;
    else if (!verify(null, Buffer.from(block.hash), key.checker, Buffer.from(block.signature, 'base64')))
      yield `${place} has a false signature.`;
    if (macs.length !== block.digests)
      yield `${place} sealed ${block.digests} digests, and now has ${macs.length}.`;
    else if (blockHashOf(this.sealer.schema, block, macs) !== block.hash)
      yield `${place} or one of its digests has been changed.`;
    if (number === expected && previous.hash !== null && block.previousHash !== previous.hash)
      yield `${place} does not follow the block before it.`;
  }

  private async *heads(heads: [bigint, string][]): AsyncGenerator<string> {
    const [lost] = await rowsOf<{ first: bigint | null; count: bigint; last: bigint }>(
      this.connection,
      `select min(head.number) as first, count(*), (select coalesce(max(number), 0) from ${this.sealer.schema}.seal_blocks) as last
      from unnest($1::bigint[], $2::text[]) as head (number, hash)
      where not exists (select from ${this.sealer.schema}.seal_blocks as blocks where (blocks.number, blocks.hash) = (head.number, head.hash))`,
      heads.map(([number]) => number),
      heads.map(([, hash]) => hash),
    );
    if (!lost?.first) return;
    const cause =
      lost.first > lost.last
        ? `the chain has been cut off after block ${lost.last}`
        : 'the chain has been made anew, from there or earlier';
    yield `The outside head of block ${lost.first} is not in the chain${lost.count > 1n ? `, nor are ${lost.count - 1n} more` : ''}: ${cause}.`;
  }

  private async *units(source: SealSource, areOldRowsWaiting: boolean): AsyncGenerator<string> {
    for await (const page of unitsOf(this.connection, this.sealer.schema, source, true)) {
      for (const { id, rows, sealed } of page) {
        const where = (): string => (source.row ? ` It has: ${rows.map(source.row).join(', ')}.` : '');
        if (sealed.length === 0 && areOldRowsWaiting) this.unsealed += 1;
        else if (sealed.length === 0)
          yield `${source.place(id)} has no seal: it was inserted, or its digest was removed.${where()}`;
        else if (rows.length === 0) yield `${source.place(id)} has been removed.`;
        else if (sealed.some((each) => each !== hashOf(rows)))
          yield `${source.place(id)} is not as it was sealed.${where()}`;
      }
    }
  }
}

const unknownKey = (keyId: string): string => `names the key ${keyId}, which Seals__Key does not have`;

const firstIdOf = (units: Buffer): string =>
  units.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
