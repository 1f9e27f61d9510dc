import { z } from 'zod';
import { field } from '@app/platform';
import { amountMinor } from './batch.schema';

/** `Settlement` is the money at the bank: it falls as customers are credited. */
export const SYSTEM_ACCOUNTS = [
  'Settlement',
  'Fees',
  'Suspense',
  'Adjustments',
  'OwnFunds',
  'Exchange',
] as const;
export type SystemAccount = (typeof SYSTEM_ACCOUNTS)[number];

/**
 * `hold` sets the payer's money aside, and `release` gives it back. `commit` is a hold for money that someone
 * outside may be paying out: `release` cannot end it, only `abandon` or `post`, which is then forced.
 */
const POSTING_ACTIONS = ['post', 'hold', 'release', 'commit', 'abandon'] as const;

const id = z.guid().toLowerCase();
const label = field.verbatim(1, 600).nullable().default(null);

const debitMinor = z
  .string()
  .startsWith('-')
  .transform((text) => text.slice(1))
  .pipe(amountMinor)
  .transform((amount) => -amount);

const leg = z
  .object({
    /** Either a customer, whose wallet in the currency is meant, or a system account. */
    customerId: id.optional(),
    account: z.enum(SYSTEM_ACCOUNTS).optional(),
    currency: field.currency,
    /** Negative for a debit. */
    amountMinor: z.union([amountMinor, debitMinor]),
    /** If the wallet cannot take it, it goes to `Suspense`, and the posting is not refused. */
    orSuspense: z.boolean().optional(),
    /** A wallet cannot take it if its balance would then be above this, unless by force. */
    maxBalanceMinor: z.union([z.literal('0').transform(BigInt), amountMinor]).optional(),
    /** Its wallet cannot take it, since a rule has said so. */
    isDeclined: z.boolean().optional(),
    /** If its customer has no wallet in the currency, one is opened first. */
    opensWallet: z.boolean().optional(),
    /** The posting is refused while any wallet of its customer is below zero or below its holds. */
    unlessInDebt: z.boolean().optional(),
    /** For its entry: the other side's customer number, and a type where it is not the posting's. */
    counterparty: label,
    type: label.optional(),
  })
  .refine(({ customerId, account }) => !customerId !== !account, 'must name a customer or an account');
export type Leg = z.output<typeof leg>;

interface Shape {
  action: (typeof POSTING_ACTIONS)[number];
  legs: Leg[];
}

/** Why the ledger cannot take these legs, if it cannot. */
export function faultOf({ action, legs }: Shape): string | undefined {
  const sumIn = (currency: string): bigint =>
    legs.reduce((sum, each) => (each.currency === currency ? sum + each.amountMinor : sum), 0n);
  if (legs.some(({ currency }) => sumIn(currency) !== 0n))
    return 'must have legs that sum to zero in each currency';
  if (action !== 'hold' && action !== 'commit') return undefined;
  const payers = legs.flatMap((each) =>
    each.customerId && each.amountMinor < 0n ? each.customerId + each.currency : [],
  );
  return new Set(payers).size > 1 ? 'can hold the money of only one wallet' : undefined;
}

export const postingCommand = z
  .object({
    transactionId: id,
    type: label,
    description: label,
    reference: label,
    action: z.enum(POSTING_ACTIONS),
    legs: z.array(leg).min(2).max(8),
    /** Passes freezes, and may take a wallet below zero or below its holds. As a hold, it takes what there is. */
    force: z.boolean(),
  })
  .refine((command) => faultOf(command) === undefined, { error: ({ input }) => faultOf(input as Shape) });
export type PostingCommand = z.output<typeof postingCommand>;
