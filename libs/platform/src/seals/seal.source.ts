import type { Fields } from './seal.format';

/** A kind of row that is sealed. */
export interface SealSource {
  /** It is stored with each digest. */
  name: string;
  /** SQL for every row: its unit's `id`, and its `fields` as a JSON array of text. */
  rows: string;
  /** The subject of a sentence about a unit. */
  place: (id: string) => string;
  /** Names one of a unit's rows. */
  row?: (fields: Fields) => string;
}

/** The SQL for a time as it is sealed: in microseconds, since PostgreSQL can hold those. */
export const sealedTime = (column: string): string =>
  `(extract(epoch from ${column}) * 1000000)::bigint::text`;

/** All but the caller's name, which an erasure replaces. */
export const AUDIT_FIELDS = `to_json(array[action, subject_id::text, caller_id, to_json(roles)::text, ip_address, request_id,
  before::text, after::text, reason, ${sealedTime('created_at')}])`;

export function auditSource(schema: string): SealSource {
  return {
    name: 'audit',
    rows: `select id, ${AUDIT_FIELDS} as fields from ${schema}.audit`,
    place: (id) => `Audit record ${id}`,
  };
}
