import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { BodyTooLarge, invalidField, UnsupportedMediaType } from '../errors/common.errors';
import { decodeForm, decodeText } from './body.decoder';

export const MAX_BODY_BYTES = 64 * 1024;

const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;
const FORM_TYPE = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?[\d.]+(?:[eE][+-]?\d+)?/g;
const EXACT_DIGITS = 15;

/** JSON as its value, a form as `URLSearchParams`, and an empty body as nothing. */
export async function parseBody(message: IncomingMessage, maxBytes: number): Promise<unknown> {
  const bytes = await readBody(message, maxBytes);
  if (bytes.length === 0) return undefined;
  const type = message.headers['content-type'] ?? '';
  if (JSON_TYPE.test(type)) return parseJson(decodeText(bytes, message.headers));
  if (FORM_TYPE.test(type)) return decodeForm(bytes, message.headers);
  throw new UnsupportedMediaType();
}

function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser's message quotes the body, which may hold a password.
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const [place, values] = position ? [` at position ${position}`, { position: Number(position) }] : [''];
    throw invalidField('body', 'not_json', `is not valid JSON${place}`, values);
  }
  return /[\d.]{16}/.test(text) ? JSON.parse(text.replace(STRING_OR_NUMBER, quoteIfInexact)) : value;
}

/** `JSON.parse` would round a number of more than 15 digits. As text it reaches its field's check whole. */
function quoteIfInexact(token: string): string {
  if (token.startsWith('"')) return token;
  const digits = token.replace(/[eE].*|[-.]/g, '');
  const first = digits.search(/[1-9]/);
  return first >= 0 && /[1-9]/.test(digits.slice(first + EXACT_DIGITS)) ? `"${token}"` : token;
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
    stream.on('error', () => reject(invalidField('body', 'cut_off', 'was cut off')));
  });
}
