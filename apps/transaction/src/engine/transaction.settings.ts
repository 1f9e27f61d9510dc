import { z } from 'zod';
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

const limits = setting
  .list(field.reading(readLimit, 'must be "off", or list currencies with amounts, such as USD:1000,EUR:900'))
  .refine(
    (all) => new Set(all.map(({ currency }) => currency)).size === all.length,
    'must name each currency once',
  );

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
    PendingExpiryMinutes: setting.integer(1, MINUTES_IN_A_YEAR).default(60),
    RefusalsPerDay: setting.integer(1, 1_000_000_000).default(100),
    SecondApprovalAbove: z
      .union([field.choice(['off']), limits], { error: ({ errors }) => errors[1]?.[0]?.message })
      .optional(),
  },
};

export type TransactionSettings = SettingsOf<typeof transactionSettings>;
