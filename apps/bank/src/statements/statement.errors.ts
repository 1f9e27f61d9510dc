import { formatAmount } from '@app/money';
import { defineError } from '@app/platform';

export const StatementUnreadable = defineError(
  'statement_unreadable',
  'refused',
  'The file cannot be read as a statement.',
);
export const StatementTooLarge = defineError(
  'statement_too_large',
  'too_large',
  'A statement has up to 50 MB and 20,000 lines.',
);
export const StatementDoesNotAddUp = defineError(
  'statement_does_not_add_up',
  'refused',
  "The lines do not lead to the bank's closing balance.",
);

export const unreadable = (detail: string): Error => new StatementUnreadable({ detail });

/** A file's own text, short enough for a message. */
export const quoted = (text: string): string => JSON.stringify(text.slice(0, 60));

export function doesNotAddUp(currency: string, oursMinor: bigint, banksMinor: bigint, cause: string): Error {
  const [computedBalance, closingBalance] = [oursMinor, banksMinor].map((minor) =>
    formatAmount(minor, currency),
  );
  return new StatementDoesNotAddUp({
    detail: `The lines lead to ${computedBalance} ${currency}, and the bank says ${closingBalance}. ${cause}`,
    members: { computedBalance, closingBalance },
  });
}
