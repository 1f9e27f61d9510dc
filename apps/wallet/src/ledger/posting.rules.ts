import {
  type Leg,
  obstacleOf,
  type PostingCommand,
  type PostingOutcome,
  type Refusal,
  type RefusalCode,
} from '@app/contracts';
import type { PostingRow, StoredLeg, WalletRow } from '../wallet.tables';

export type LockedWallet = Omit<WalletRow, 'createdAt'>;

/** A leg and where it lands: in a wallet, in a system account, or nowhere if the wallet does not exist. */
export interface Landing {
  leg: Leg;
  wallet?: LockedWallet;
  account?: Leg['account'];
}

export const isDebit = ({ leg }: Landing): boolean => leg.amountMinor < 0n;

export function availableIn({ balanceMinor, heldMinor }: LockedWallet): bigint {
  return balanceMinor - heldMinor;
}

/** What the landings take from a wallet: an amount and its fee are judged, and held, together. */
export function debitOf(wallet: LockedWallet, landings: Landing[]): bigint {
  return landings.reduce(
    (sum, each) => (each.wallet === wallet && isDebit(each) ? sum - each.leg.amountMinor : sum),
    0n,
  );
}

function barOf({ leg, wallet }: Landing): RefusalCode | null {
  if (leg.isDeclined) return 'fraud_declined';
  const isOver =
    leg.maxBalanceMinor !== undefined && (wallet?.balanceMinor ?? 0n) + leg.amountMinor > leg.maxBalanceMinor;
  return isOver ? 'balance_limit' : null;
}

export function whyUnusable(landing: Landing, isForced: boolean): Refusal | null {
  const code = landing.account ? null : (obstacleOf(landing.wallet) ?? (isForced ? null : barOf(landing)));
  if (code === null || (isForced && code === 'wallet_frozen')) return null;
  return { code, side: isDebit(landing) ? 'sender' : 'receiver' };
}

/** Payers come first, so that nobody learns the state of another's wallet without the money to pay them. */
export function refusalOf(
  landings: Landing[],
  isForced: boolean,
  isInDebt: (customerId: string) => boolean,
): Refusal | null {
  let ofReceiver: Refusal | null = null;
  for (const landing of landings) {
    const unusable = whyUnusable(landing, isForced);
    const { wallet, leg } = landing;
    if (!isDebit(landing)) ofReceiver ??= unusable;
    else if (unusable) return unusable;
    else if (wallet && !isForced && leg.unlessInDebt && isInDebt(wallet.customerId))
      return { code: 'customer_in_debt', side: 'sender' };
    else if (wallet && !isForced && availableIn(wallet) < debitOf(wallet, landings))
      return { code: 'insufficient_funds', side: 'sender' };
  }
  return ofReceiver;
}

/** A debit and then a credit, each of a wallet or of `Settlement`. A posting's columns then say all about its legs. */
function hasTwoSides(legs: Leg[]): boolean {
  const isPlain = ({ account = 'Settlement', orSuspense, type }: Leg): boolean =>
    account === 'Settlement' && !orSuspense && !type;
  return legs.length === 2 && (legs[0] as Leg).amountMinor < 0n && legs.every(isPlain);
}

/** The row that records what became of a command. */
export function postingOf(
  { transactionId, legs, force: isForced }: PostingCommand,
  landings: Landing[],
  { state, refusal }: PostingOutcome,
  heldMinor: bigint,
  now: Date,
): PostingRow {
  const { currency } = legs[0] as Leg;
  const isShort = hasTwoSides(legs);
  const amountMinor = legs.reduce(
    (sum, leg) => (leg.amountMinor > 0n && leg.currency === currency ? sum + leg.amountMinor : sum),
    0n,
  );
  const isHold = state === 'Held' || state === 'Committed';
  return {
    transactionId,
    senderWalletId: landings.find((each) => each.wallet && isDebit(each))?.wallet?.id ?? null,
    receiverWalletId: (isShort ? landings[1]?.wallet?.id : null) ?? null,
    amountMinor,
    currency,
    state,
    refusal,
    legs: isShort ? null : landings.map(toStoredLeg),
    heldMinor: isHold && heldMinor !== amountMinor ? heldMinor : null,
    isForced,
    postedAt: state === 'Posted' ? now : null,
  };
}

export function outcomeOf({ state, refusal, postedAt }: PostingRow): PostingOutcome {
  return { state, refusal, postedAtMs: postedAt?.getTime() };
}

function toStoredLeg({ leg, wallet, account }: Landing): StoredLeg {
  const amountMinor = String(leg.amountMinor);
  return { walletId: wallet?.id ?? null, account: account ?? null, currency: leg.currency, amountMinor };
}

export function storedLegsOf(posting: PostingRow): StoredLeg[] {
  const side = (walletId: string | null, amountMinor: bigint): StoredLeg => ({
    walletId,
    account: walletId === null ? 'Settlement' : null,
    currency: posting.currency,
    amountMinor: String(amountMinor),
  });
  return (
    posting.legs ?? [
      side(posting.senderWalletId, -posting.amountMinor),
      side(posting.receiverWalletId, posting.amountMinor),
    ]
  );
}

/** One id with two meanings is a fault in the caller, and must not pass for a repeat. */
export function assertSameTerms(known: PostingRow, landings: Landing[]): void {
  const stored = storedLegsOf(known);
  // A wallet that was missing then may have been opened since.
  const mayDiffer = known.state === 'Refused' || known.state === 'Released';
  const isSame = (landing: Landing, index: number): boolean => {
    const [was, is] = [stored[index] as StoredLeg, toStoredLeg(landing)];
    const isSamePlace = was.walletId === is.walletId && was.account === is.account;
    const isSameMoney = was.amountMinor === is.amountMinor && was.currency === is.currency;
    return (
      isSameMoney && (isSamePlace || mayDiffer || (landing.leg.orSuspense === true && was.walletId === null))
    );
  };
  if (stored.length === landings.length && landings.every(isSame)) return;
  throw new Error(`Transaction ${known.transactionId} is in the ledger with other terms`);
}
