import { decoderFor } from '@app/security';
import { readCamt } from './camt/camt.reader';
import { readCsv } from './csv/csv.reader';
import { type Balance, MAX_FILE_BYTES, type Statement, type StatementAccount } from './statement.content';
import { quoted, StatementTooLarge, unreadable } from './statement.errors';

/** Enough for a file's signature and its XML declaration. */
const HEAD_BYTES = 512;
const OTHER_FILES: [RegExp, string][] = [
  [/^%PDF/, 'a PDF'],
  [/^PK\x03\x04[^]*(?:\[Content_Types\]|xl\/|docProps\/|_rels\/|opendocument)/, 'a workbook'], // eslint-disable-line no-control-regex
  [/^\xd0\xcf\x11\xe0/, 'a workbook'], // eslint-disable-line no-control-regex
  [/^PK\x03\x04|^\x1f\x8b/, 'a ZIP or another archive'], // eslint-disable-line no-control-regex
  [/^(?:\{1:|:20:|:940:)/m, 'in the format MT940'],
  [/^OFXHEADER/, 'in the format OFX'],
];
const XML_ENCODING = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/;

/**
 * Reads a camt.053 or CSV file as it arrives, and stops as soon as it passes a limit. `closing` is for a CSV file that
 * does not tell its closing balance.
 */
export async function readStatement(
  file: AsyncIterable<Buffer>,
  account: StatementAccount,
  closing: Partial<Balance> = {},
): Promise<Statement> {
  const chunks = limited(file);
  try {
    const head = await headOf(chunks);
    const signature = head.toString('latin1', 0, HEAD_BYTES);
    const other = OTHER_FILES.find(([pattern]) => pattern.test(signature))?.[1];
    if (other) throw unreadable(`This file is ${other}. Upload the bank's own camt.053 or CSV file.`);
    if (head.length === 0) throw unreadable('This file is empty.');

    if (/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*</.test(signature))
      return await readCamt(decoded(head, chunks, XML_ENCODING.exec(signature)?.[1]), account);
    if (!account.csv)
      throw unreadable('This file is no camt.053. For a CSV file, name its columns in the account first.');
    return await readCsv(decoded(head, chunks, account.csv.charset), account.csv, account.currency, closing);
  } finally {
    await chunks.return();
  }
}

async function* limited(file: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let bytes = 0;
  for await (const chunk of file) {
    bytes += chunk.length;
    if (bytes > MAX_FILE_BYTES) throw new StatementTooLarge();
    yield chunk;
  }
}

async function headOf(chunks: AsyncIterator<Buffer, void>): Promise<Buffer> {
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  return head;
}

async function* decoded(
  head: Buffer,
  rest: AsyncIterable<Buffer>,
  declared = 'UTF-8',
): AsyncGenerator<string> {
  const attempt = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch {
      throw unreadable(
        `This file is not ${quoted(declared)} text. Upload it as the bank gave it, or for a CSV file set the account's charset.`,
      );
    }
  };
  const decoder = attempt(() => decoderFor(head, declared));
  yield attempt(() => decoder.decode(head, { stream: true }));
  for await (const chunk of rest) yield attempt(() => decoder.decode(chunk, { stream: true }));
  yield attempt(() => decoder.decode());
}
