import { failureWords, formatMoney } from '../../../shared';
import type { Line } from '../bank.queries';

const REASONS: Record<NonNullable<Line['openBecause']>, [why: string, advice: string]> = {
  suspect_debit: [
    'It may be a payout that was paid twice.',
    'It has the id of a payout or a payout file, and does not fit it. Ask the bank today.',
  ],
  rest: [
    'The bank debited a whole file, of which some payouts have failed.',
    'Match the rest to the line that brings it back. If none comes, ask the bank.',
  ],
  unknown_return: [
    'It is a return, and its payment is not certain.',
    'Book it as that payment’s reversal, or match it to the line that it cancels out.',
  ],
  possible_duplicate: [
    'It may be in the books already.',
    'If it is the transaction that is suggested, match it. Booking it would move the money again.',
  ],
  several_references: ['It has the references of several customers.', 'Ask the payer whom it is for.'],
  no_reference: [
    'It has no reference that says whose it is.',
    'Find out what it is and book it, or match it to what is in the books.',
  ],
  refused: ['Its booking was refused.', 'Put right what stood in the way, and book it again.'],
  reopened: [
    'Its transaction was reversed or has failed, or its match was undone.',
    'Match or book it anew.',
  ],
  opening: [
    'The bank and the books differed by this at the account’s opening.',
    'Match other lines to the transactions from before the opening first. Then book what is left as own funds.',
  ],
};

export function whyOpen({ isBusy, openBecause, failureCode }: Line): string {
  if (isBusy || !openBecause) return 'It is being booked, or its transaction waits for a second officer.';
  return `${REASONS[openBecause][0]} ${openBecause === 'refused' && failureCode ? failureWords(failureCode) : ''}`.trim();
}

export function adviceOn({ isBusy, openBecause }: Line): string | undefined {
  return isBusy || !openBecause ? undefined : REASONS[openBecause][1];
}

export const isDebit = (amount: string): boolean => amount.startsWith('-');

/** "debit of €12.50" */
export function linePhrase(amount: string, currency: string): string {
  return `${isDebit(amount) ? 'debit' : 'credit'} of ${formatMoney(amount.replace('-', ''), currency)}`;
}

export function lineFacts(line: Line): Record<string, string | null> {
  return {
    [isDebit(line.amount) ? 'Other party' : 'Payer']: line.payerName,
    'Their account': line.payerAccount,
    Text: line.text,
    'The bank’s reference': line.bankReference,
  };
}

export function lineText({ statementId, payerName, text }: Line): string {
  return statementId === null ? 'The opening' : [payerName, text].filter(Boolean).join(': ');
}
