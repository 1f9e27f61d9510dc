import { TextDecoder } from 'node:util';

const ENCODINGS_BY_MARK = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

/**
 * For text that starts with these bytes: in the encoding that a byte-order mark declares, or else in `declared`. It throws
 * a `RangeError` for an encoding that is unknown, and the decoder a `TypeError` for bytes that are not text in it.
 */
export function decoderFor(bytes: Buffer, declared = 'utf-8'): TextDecoder {
  const start = bytes.toString('hex', 0, 3);
  const [, encoding = declared] =
    Object.entries(ENCODINGS_BY_MARK).find(([mark]) => start.startsWith(mark)) ?? [];
  return new TextDecoder(encoding, { fatal: true });
}

export function decodeText(bytes: Buffer, declared?: string): string {
  const decoder = decoderFor(bytes, declared);
  // Only as a stream do all versions of Node read 0x80 to 0x9F of windows-1252 right.
  return decoder.decode(bytes, { stream: decoder.encoding !== 'utf-8' }) + decoder.decode();
}
