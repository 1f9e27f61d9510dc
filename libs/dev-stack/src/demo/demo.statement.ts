import escapeHtml from 'escape-html';
import { formatAmount } from '@app/money';

export interface DemoLine {
  /** Negative for a debit. */
  amountMinor: bigint;
  bankReference: string | null;
  text: string;
  payerName: string | null;
}

interface DemoStatement {
  iban: string;
  currency: string;
  day: string;
  closingMinor: bigint;
  lines: DemoLine[];
}

/** `tag('A/B', '1')` is `<A><B>1</B></A>`. */
const tag = (path: string, ...content: string[]): string =>
  path.split('/').reduceRight((inner, name) => `<${name}>${inner}</${name}>`, content.join(''));

const textTag = (path: string, text: string | null): string => (text ? tag(path, escapeHtml(text)) : '');

/** One day's camt.053, with only the parts that the product reads. */
export function statementXml({ iban, currency, day, closingMinor, lines }: DemoStatement): string {
  const money = (minor: bigint): string =>
    `<Amt Ccy="${currency}">${formatAmount(minor < 0n ? -minor : minor, currency)}</Amt>` +
    tag('CdtDbtInd', minor < 0n ? 'DBIT' : 'CRDT');
  const entries = lines.map(({ amountMinor, bankReference, text, payerName }) =>
    tag(
      'Ntry',
      money(amountMinor),
      tag('Sts', 'BOOK'),
      tag('BookgDt/Dt', day),
      textTag('AcctSvcrRef', bankReference),
      tag('NtryDtls/TxDtls', textTag('RltdPties/Dbtr/Nm', payerName), textTag('RmtInf/Ustrd', text)),
    ),
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt><Stmt>',
    tag('Acct/Id/IBAN', iban),
    tag('Bal', tag('Tp/CdOrPrtry/Cd', 'CLBD'), money(closingMinor), tag('Dt/Dt', day)),
    ...entries,
    '</Stmt></BkToCstmrStmt></Document>\n',
  ].join('\n');
}
