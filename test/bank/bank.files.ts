import { Readable } from 'node:stream';
import { readStatement } from '../../apps/bank/src/statements/statement.reader';

export const IBAN = 'DE89370400440532013000';
export const ACCOUNT = { number: IBAN, currency: 'EUR' };

/** `tag('A/B', 1)` is `<A><B>1</B></A>`. */
export const tag = (path: string, ...content: unknown[]) =>
  path.split('/').reduceRight((text, name) => `<${name}>${text}</${name}>`, content.join(''));

export const money = (amount: string, currency = 'EUR') =>
  `<Amt Ccy="${currency}">${amount.replace('-', '')}</Amt>${tag('CdtDbtInd', amount.startsWith('-') ? 'DBIT' : 'CRDT')}`;

export const balance = (code: string, amount: string, day = '2026-03-02') =>
  tag('Bal', tag('Tp/CdOrPrtry/Cd', code), money(amount), tag('Dt/Dt', day));

export const entry = (amount: string, ...more: string[]) =>
  tag('Ntry', money(amount), tag('Sts', 'BOOK'), tag('BookgDt/Dt', '2026-03-02'), ...more);

export const details = (...each: string[]) =>
  tag('NtryDtls', ...each.map((content) => tag('TxDtls', content)));

export const page = (...content: string[]) => tag('Stmt', tag('Acct/Id/IBAN', IBAN), ...content);

export const camt = (...pages: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?><Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">${tag('BkToCstmrStmt', ...pages)}</Document>`;

/** The file arrives in pieces that cut through its characters. */
export function read(file: string | Buffer, account: object = {}, closing?: object) {
  const bytes = Buffer.from(file);
  const size = bytes.length > 100_000 ? 65_536 : 7;
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  return readStatement(Readable.from(pieces), { ...ACCOUNT, ...account }, closing);
}
