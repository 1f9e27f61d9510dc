import { TextDecoder } from 'node:util';

const ENCODINGS_BY_MARK = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

/**
 * In the encoding that a byte-order mark declares, or else in `declared`. It throws a `RangeError` for an encoding that
 * is unknown, and a `TypeError` for bytes that are not text in it.
 */
export function decodeText(bytes: Buffer, declared = 'utf-8'): string {
  const start = bytes.toString('hex', 0, 3);
  const [, encoding = declared] =
    Object.entries(ENCODINGS_BY_MARK).find(([mark]) => start.startsWith(mark)) ?? [];
  const decoder = new TextDecoder(encoding, { fatal: true });
  // Only as a stream do all versions of Node read 0x80 to 0x9F of windows-1252 right.
  return decoder.decode(bytes, { stream: decoder.encoding !== 'utf-8' }) + decoder.decode();
}
