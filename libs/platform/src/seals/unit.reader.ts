import type { Connection } from '../database/connection.pool';
import { pagesOf } from '../database/cursor.reader';
import { type Fields, LISTED_BYTES, type Unit } from './seal.format';
import type { SealSource } from './seal.source';

/** A unit as it is stored, and the hashes that digests list for it. */
export interface FoundUnit extends Unit {
  sealed: string[];
}

/** Every unit that has rows or is listed. The server sorts the two together, so this needs no memory for either. */
export async function* unitsOf(
  connection: Connection,
  schema: string,
  source: SealSource,
  isInTransaction: boolean,
): AsyncGenerator<FoundUnit[]> {
  const half = LISTED_BYTES / 2;
  const query = `
    select id, fields, null as sealed from (${source.rows}) as stored
    union all
    select encode(substr(whole, start, ${half}), 'hex')::uuid, null, encode(substr(whole, start + ${half}, ${half}), 'hex')
    from (select units || ''::bytea as whole from ${schema}.seal_digests where source = '${source.name}' offset 0) as digests,
      generate_series(1, length(whole) - ${LISTED_BYTES - 1}, ${LISTED_BYTES}) as start
    order by id`;
  let unit: FoundUnit | undefined;
  for await (const rows of pagesOf<{ id: string; fields: Fields | null; sealed: string | null }>(
    connection,
    query,
    isInTransaction,
  )) {
    const whole: FoundUnit[] = [];
    for (const { id, fields, sealed } of rows) {
      if (unit?.id !== id) {
        if (unit) whole.push(unit);
        unit = { id, rows: [], sealed: [] };
      }
      if (fields) unit.rows.push(fields);
      if (sealed) unit.sealed.push(sealed);
    }
    yield whole;
  }
  if (unit) yield [unit];
}
