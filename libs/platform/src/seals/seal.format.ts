import {
  createHash,
  createHmac,
  createPrivateKey,
  createPublicKey,
  hash,
  hkdfSync,
  type KeyObject,
} from 'node:crypto';

/** Stored seals are checked by these functions, so a change to any of them needs a new number, beside the old. */
const FORMAT = 'wallet-seal-1';

/** One row as text. */
export type Fields = readonly (string | null)[];

/** What is sealed as one, and named when it differs: an audit record, or all entries of one transaction. */
export interface Unit {
  id: string;
  rows: Fields[];
}

/** A digest lists each of its units as these many bytes: the id, and then half of its SHA-256. */
export const LISTED_BYTES = 32;

export interface SealKey {
  id: string;
  mac: Buffer;
  signer: KeyObject;
  checker: KeyObject;
}

export interface Digest {
  id: string;
  source: string;
  keyId: string;
  units: Buffer;
}

export interface Block {
  number: bigint;
  previousHash: string;
  keyId: string;
  sealedAt: Date;
}

/** With each length before its field, so that no text can pass for the boundary between two. */
function spelt(fields: Fields): string {
  let text = '';
  for (const field of fields) text += field === null ? '-' : `${field.length}:${field}`;
  return text;
}

/** As hexadecimal digits. The order of the rows does not matter. */
export function hashOf(rows: Fields[]): string {
  return hash('sha256', spelt([FORMAT, ...rows.map(spelt).sort()])).slice(0, LISTED_BYTES);
}

export function listed(units: Unit[]): Buffer {
  return Buffer.from(units.map(({ id, rows }) => id.replaceAll('-', '') + hashOf(rows)).join(''), 'hex');
}

export function macOf(key: SealKey, schema: string, { id, source, units }: Omit<Digest, 'keyId'>): Buffer {
  return createHmac('sha256', key.mac)
    .update(spelt([FORMAT, schema, id, source]))
    .update(units)
    .digest();
}

/** `macs` are those of its digests, in the order of their ids. */
export function blockHashOf(
  schema: string,
  { number, previousHash, keyId, sealedAt }: Block,
  macs: Buffer[],
): string {
  const header = spelt([FORMAT, schema, String(number), previousHash, keyId, sealedAt.toISOString()]);
  return createHash('sha256').update(header).update(Buffer.concat(macs)).digest('hex');
}

/** What leaves the database. `verify` finds these in any text, also one whose hash is cut off. */
export const headOf = (schema: string, number: bigint, blockHash: string): string =>
  `seal:${schema}:${number}:${blockHash}`;
export const HEAD = /seal:([a-z][a-z\d]*):(\d+):([\da-f]{64})?/g;

/** What PKCS #8 puts before an Ed25519 seed. */
const ED25519_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

export function sealKeyOf(secret: string): SealKey {
  const derived = (use: string): Buffer => Buffer.from(hkdfSync('sha256', secret, FORMAT, use, 32));
  const signer = createPrivateKey({
    key: Buffer.concat([ED25519_PREFIX, derived('blocks')]),
    format: 'der',
    type: 'pkcs8',
  });
  return {
    id: derived('id').toString('hex', 0, 8),
    mac: derived('digests'),
    signer,
    checker: createPublicKey(signer),
  };
}
