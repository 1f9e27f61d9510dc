import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { type Readable, Transform } from 'node:stream';
import { MIMEType } from 'node:util';
import { isSafeNumber, parse } from 'lossless-json';
import { decodeText } from '@app/security';
import { BodyTooLarge, invalidField, UnsupportedMediaType } from '../errors/common.errors';

export const MAX_BODY_BYTES = 64 * 1024;

export interface BodyLimit {
  maxBytes: number;
  refusal: () => Error;
}

const cutOff = (): Error => invalidField('body', 'cut_off', 'was cut off');

const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;
const FORM_TYPE = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;
const COMPRESSED = /\b(?:gzip|deflate|br|zstd|compress)\b/i;
/** Each field is decoded apart, and before any rate limit applies. */
const MAX_FORM_FIELDS = 50;

/** JSON as its value, a form as `URLSearchParams`, and an empty body as nothing. */
export async function parseBody(message: IncomingMessage, maxBytes: number): Promise<unknown> {
  const bytes = await readBody(message, maxBytes);
  if (bytes.length === 0) return undefined;
  const type = message.headers['content-type'] ?? '';
  if (JSON_TYPE.test(type)) return parseJson(textOf(bytes, message.headers));
  if (FORM_TYPE.test(type)) return decodeForm(bytes, message.headers);
  throw new UnsupportedMediaType();
}

export function refuseCompressed(headers: IncomingHttpHeaders): void {
  if (COMPRESSED.test(headers['content-encoding'] ?? ''))
    throw new UnsupportedMediaType({ detail: 'Send the body uncompressed, with no Content-Encoding.' });
}

function textOf(bytes: Buffer, headers: IncomingHttpHeaders): string {
  refuseCompressed(headers);
  const type = headers['content-type'] ?? '';
  let encoding = 'UTF-8';
  try {
    if (type.includes(';')) encoding = new MIMEType(type).params.get('charset')?.toUpperCase() ?? encoding;
    return decodeText(bytes, encoding);
  } catch (error) {
    if (error instanceof RangeError)
      throw new UnsupportedMediaType({ detail: 'The charset of the body is unknown. Send it in UTF-8.' });
    throw invalidField('body', 'wrong_encoding', `is not ${encoding} text`, { encoding });
  }
}

/** A form's percent escapes stand for bytes of its charset. `URLSearchParams` would read them all as UTF-8. */
export function decodeForm(bytes: Buffer, headers: IncomingHttpHeaders): URLSearchParams {
  const pairs = bytes.toString('latin1').split('&').filter(Boolean);
  if (pairs.length > MAX_FORM_FIELDS)
    throw invalidField('body', 'too_many_fields', `has more than ${MAX_FORM_FIELDS} fields`, {
      max: MAX_FORM_FIELDS,
    });
  const byteOf = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  const decode = (part: string): string =>
    textOf(Buffer.from(part.replaceAll('+', ' ').replace(/%([\da-f]{2})/gi, byteOf), 'latin1'), headers);
  const fields = pairs.map((pair) => pair.split('='));
  return new URLSearchParams(
    fields.map(([name = '', ...value]): [string, string] => [decode(name), decode(value.join('='))]),
  );
}

function parseJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    // `JSON.parse` may round a number of more than 15 digits. As text it reaches its field's check whole.
    const exact = (digits: string): string | number => (isSafeNumber(digits) ? Number(digits) : digits);
    return /[\d.]{16}/.test(text) ? parse(text, null, exact) : value;
  } catch (error) {
    // The parser's message quotes the body, which may hold a password.
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const [place, values] = position ? [` at position ${position}`, { position: Number(position) }] : [''];
    throw invalidField('body', 'not_json', `is not valid JSON${place}`, values);
  }
}

export function readBody(stream: Readable, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else reject(new BodyTooLarge());
    });
    stream.on('end', () => resolve(Buffer.concat(chunks)));
    stream.on('error', () => reject(cutOff()));
  });
}

/** A body as a stream that fails beyond its limit. Ending that stream leaves the connection open for the answer. */
export function sizeLimited(body: Readable, { maxBytes, refusal }: BodyLimit): Readable {
  let size = 0;
  const limit = new Transform({
    transform(chunk: Buffer, _, done): void {
      size += chunk.length;
      done(size > maxBytes ? refusal() : null, chunk);
    },
  });
  // Once its reader has failed nothing else listens, and an unheard error would end the process.
  limit.on('error', () => undefined);
  if (body.destroyed) return limit.destroy(cutOff());
  // Not `pipeline`, which would also cut the client off before it has its 413.
  return body.once('error', () => limit.destroy(cutOff())).pipe(limit);
}
