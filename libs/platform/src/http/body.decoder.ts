import { isAscii, isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { TextDecoder } from 'node:util';
import { invalidField, UnsupportedMediaType } from '../errors/common.errors';

const CHARSET = /;\s*charset\s*=\s*"?([^";\s]+)/i;
const COMPRESSED = /\b(?:gzip|deflate|br|zstd|compress)\b/i;
/** Each field is decoded apart, and before any rate limit applies. */
const MAX_FORM_FIELDS = 50;

/** It also drops a byte-order mark. */
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A body's text, in the charset that its `Content-Type` declares, or else in UTF-8. */
export function decodeText(bytes: Buffer, headers: IncomingHttpHeaders): string {
  if (COMPRESSED.test(headers['content-encoding'] ?? ''))
    throw new UnsupportedMediaType({ detail: 'Send the body uncompressed, with no Content-Encoding.' });
  const label = CHARSET.exec(headers['content-type'] ?? '')?.[1];
  const decoder = label === undefined ? utf8 : decoderFor(label, bytes);
  try {
    // Only as a stream do all versions of Node read 0x80 to 0x9F of windows-1252 right.
    return decoder === utf8 ? utf8.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const encoding = decoder.encoding.toUpperCase();
    throw invalidField('body', 'wrong_encoding', `is not ${encoding} text`, { encoding });
  }
}

/** A form's percent escapes stand for bytes of its charset. `URLSearchParams` would read them all as UTF-8. */
export function decodeForm(bytes: Buffer, headers: IncomingHttpHeaders): URLSearchParams {
  const decode = (part: string): string => {
    const unescaped = part
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return decodeText(Buffer.from(unescaped, 'latin1'), headers);
  };
  const pairs = bytes.toString('latin1').split('&').filter(Boolean);
  if (pairs.length > MAX_FORM_FIELDS)
    throw invalidField('body', 'too_many_fields', `has more than ${MAX_FORM_FIELDS} fields`, {
      max: MAX_FORM_FIELDS,
    });
  const form = new URLSearchParams();
  for (const pair of pairs) {
    const [name = '', ...value] = pair.split('=');
    form.append(decode(name), decode(value.join('=')));
  }
  return form;
}

function decoderFor(label: string, bytes: Buffer): TextDecoder {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(label, { fatal: true });
  } catch {
    if (isAscii(bytes)) return utf8;
    throw new UnsupportedMediaType({ detail: 'The charset of the body is unknown. Send it in UTF-8.' });
  }
  // Some HTTP libraries label every body ISO-8859-1. Text that really is so is next to never valid UTF-8.
  return decoder.encoding === 'windows-1252' && isUtf8(bytes) ? utf8 : decoder;
}
