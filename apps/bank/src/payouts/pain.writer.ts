import { createRequire } from 'node:module';
import { MAX_PAYOUT_MINOR } from '@app/contracts';
import { formatAmount } from '@app/money';

// An ES module, which Node can require although the compiler would refuse to.
const { default: anyAscii } = createRequire(__filename)('any-ascii') as { default: (text: string) => string };

export interface SepaAccount {
  name: string;
  iban: string;
  bic?: string | null;
}

export interface PayoutFile {
  id: string;
  createdAt: Date;
  from: SepaAccount;
  /** In EUR. `id` is the transaction's. */
  payouts: { id: string; amountMinor: bigint; to: SepaAccount; text: string }[];
}

/** An id as it stands in the file, and comes back in a statement. */
export const bankIdOf = (id: string): string => id.replaceAll('-', '');

/** In SEPA's character set, which has nothing that XML would take for markup. */
export function sepaText(text: string, maxLength: number): string {
  const plain = anyAscii(text.normalize('NFC'))
    .replaceAll('&', '+')
    .replace(/[^a-zA-Z0-9/?:().,'+-]+/g, ' ');
  return plain.trim().slice(0, maxLength).trim();
}

/** Each name in `path` lies within the one before. It is left out if it has no content. */
function element(path: string, ...content: string[]): string {
  const inner = content.join('');
  return inner && path.split('/').reduceRight((text, name) => `<${name}>${text}</${name}>`, inner);
}

const nameOf = ({ name }: SepaAccount): string => sepaText(name, 70) || 'NOTPROVIDED';
const codeOf = (code: string | null | undefined): string =>
  (code ?? '').toUpperCase().replace(/[^A-Z0-9]/g, '');

/** pain.001.001.09. The same file always gives the same text. */
export function writePayoutFile({ id, createdAt, from, payouts }: PayoutFile): string {
  if (
    payouts.length === 0 ||
    payouts.some(({ amountMinor }) => amountMinor < 1n || amountMinor > MAX_PAYOUT_MINOR)
  )
    throw new RangeError('A payout file needs payouts, each from 0.01 to 999,999,999.99 EUR');
  const totalMinor = payouts.reduce((sum, { amountMinor }) => sum + amountMinor, 0n);
  const totals =
    element('NbOfTxs', String(payouts.length)) + element('CtrlSum', formatAmount(totalMinor, 'EUR'));
  const time = createdAt.toISOString();

  const transfers = payouts.map(({ id: payoutId, amountMinor, to, text }) =>
    element(
      'CdtTrfTxInf',
      element('PmtId/EndToEndId', bankIdOf(payoutId)),
      element('Amt', `<InstdAmt Ccy="EUR">${formatAmount(amountMinor, 'EUR')}</InstdAmt>`),
      element('CdtrAgt/FinInstnId/BICFI', codeOf(to.bic)),
      element('Cdtr/Nm', nameOf(to)),
      element('CdtrAcct/Id/IBAN', codeOf(to.iban)),
      element('RmtInf/Ustrd', sepaText(text, 140)),
    ),
  );
  const message = element(
    'CstmrCdtTrfInitn',
    element(
      'GrpHdr',
      element('MsgId', bankIdOf(id)),
      element('CreDtTm', `${time.slice(0, 19)}Z`),
      totals,
      element('InitgPty/Nm', nameOf(from)),
    ),
    element(
      'PmtInf',
      element('PmtInfId', bankIdOf(id)),
      element('PmtMtd', 'TRF'),
      totals,
      element('PmtTpInf/SvcLvl/Cd', 'SEPA'),
      element('ReqdExctnDt/Dt', time.slice(0, 10)),
      element('Dbtr/Nm', nameOf(from)),
      element('DbtrAcct/Id/IBAN', codeOf(from.iban)),
      element('DbtrAgt/FinInstnId', element('BICFI', codeOf(from.bic)) || element('Othr/Id', 'NOTPROVIDED')),
      element('ChrgBr', 'SLEV'),
      `\n${transfers.join('\n')}\n`,
    ),
  );
  // Some banks refuse a byte-order mark, or single quotes here.
  return `<?xml version="1.0" encoding="UTF-8"?>\n<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09">${message}</Document>\n`;
}
