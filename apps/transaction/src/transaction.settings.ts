import { isCurrency, parseAmountOrZero } from '@app/money';
import { field, type SettingsOf } from '@app/platform';
import { setting } from '@app/security';

const MINUTES_IN_A_YEAR = 525_600;

/** A limit of 0 sends everything in its currency to a second officer. */
function readLimit(text: string): { currency: string; amountMinor: bigint } | undefined {
  const [, currency = '', amount = ''] = /^([A-Z]{3}):(.+)$/.exec(text.toUpperCase()) ?? [];
  if (!isCurrency(currency)) return undefined;
  const parsed = parseAmountOrZero(amount, currency);
  return parsed.problem === undefined ? { currency, amountMinor: parsed.amountMinor } : undefined;
}

export const transactionSettings = {
  Transaction: {
    PaymentSources: setting
      .list(
        field.reading(
          (name) => /^[\w.-]{1,64}$/.exec(name)?.[0],
          'must list names of letters, digits, ".", "_" and "-"',
        ),
      )
      .prefault(''),
    CustomerWithdrawals: setting.flag.default(false),
    QuotesPerMinute: setting.integer(1, 1_000_000_000).default(20),
    PendingExpiryMinutes: setting.integer(1, MINUTES_IN_A_YEAR).optional(),
    SecondApprovalAbove: setting
      .list(field.reading(readLimit, 'must list currencies with amounts, such as USD:1000,EUR:900'))
      .refine(
        (limits) => new Set(limits.map(({ currency }) => currency)).size === limits.length,
        'must name each currency once',
      )
      .optional(),
    SecondApprovalForForce: setting.flag.default(false),
  },
};

export type TransactionSettings = SettingsOf<typeof transactionSettings>;
