import { randomUUID } from 'node:crypto';
import {
  faultOf,
  type Leg,
  type PostingCommand,
  type PostingOutcome,
  type PostingState,
  type Refusal,
} from '@app/contracts';
import type { EntryRow, PostingRow, SystemEntryRow } from '../wallet.tables';
import {
  assertSameTerms,
  availableIn,
  debitOf,
  isDebit,
  type Landing,
  type LockedWallet,
  outcomeOf,
  postingOf,
  refusalOf,
  whyUnusable,
} from './posting.rules';

type Action = PostingCommand['action'];

const LEADS_TO: Record<Action, PostingState> = {
  post: 'Posted',
  hold: 'Held',
  commit: 'Committed',
  release: 'Released',
  abandon: 'Released',
};

/** What may still be done to a stored posting. Anything else is a repeat, and changes nothing. */
const MOVES_FROM: Record<PostingState, Action[]> = {
  Held: ['post', 'commit', 'release', 'abandon'],
  Committed: ['post', 'abandon'],
  Posted: [],
  Released: [],
  Refused: [],
};

/**
 * The rules of the ledger, with no I/O: it takes locked wallets and stored postings, applies commands to them
 * one after another, and collects what must be written.
 */
export class LedgerDraft {
  readonly changedWallets = new Set<LockedWallet>();
  readonly newPostings = new Set<PostingRow>();
  readonly endedHolds = new Set<PostingRow>();
  readonly entries: (Omit<EntryRow, 'createdAt'> & Pick<LockedWallet, 'customerId' | 'currency'>)[] = [];
  readonly systemEntries: Omit<SystemEntryRow, 'createdAt'>[] = [];

  private readonly wallets: Map<string, LockedWallet>;
  private readonly postings: Map<string, PostingRow>;

  constructor(
    wallets: LockedWallet[],
    postings: PostingRow[],
    /** The time of all that it posts. */
    readonly now: Date,
  ) {
    this.wallets = new Map(wallets.map((wallet) => [wallet.customerId + wallet.currency, wallet]));
    this.postings = new Map(postings.map((posting) => [posting.transactionId, posting]));
  }

  apply(command: PostingCommand): PostingOutcome {
    const fault = faultOf(command);
    if (fault) throw new Error(`The posting of transaction ${command.transactionId} ${fault}`);
    const landings = command.legs.map((leg) => this.landingOf(leg));
    const known = this.postings.get(command.transactionId);
    if (known) assertSameTerms(known, landings);
    if (known && !MOVES_FROM[known.state].includes(command.action)) return outcomeOf(known);

    // A hold ends here whatever follows, so a refused approval gives the money back.
    const holder = known && landings.find(({ wallet }) => wallet?.id === known.senderWalletId)?.wallet;
    if (holder) this.change(holder, 0n, -(known.heldMinor ?? known.amountMinor), false);

    const next = LEADS_TO[command.action];
    const isForced = command.force || known?.state === 'Committed';
    const diversion = next === 'Posted' ? divert(landings, isForced) : null;
    const judged = landings.filter(({ leg }) => next === 'Posted' || !leg.orSuspense);
    const refusal = next === 'Released' ? null : refusalOf(judged, isForced, this.isInDebt);
    const outcome: PostingOutcome = { state: refusal ? 'Refused' : next, refusal: refusal ?? diversion };

    const heldMinor = outcome.state === 'Held' || outcome.state === 'Committed' ? this.hold(landings) : 0n;
    if (outcome.state === 'Posted') for (const landing of landings) this.enter(landing, command, isForced);
    const posting = postingOf(command, landings, outcome, heldMinor, this.now);
    this.record(posting, known);
    return outcomeOf(posting);
  }

  private readonly isInDebt = (customerId: string): boolean =>
    [...this.wallets.values()].some(
      (wallet) => wallet.customerId === customerId && wallet.shortfallMinor > 0n,
    );

  private landingOf(leg: Leg): Landing {
    const { customerId, currency, account } = leg;
    return {
      leg,
      wallet: customerId === undefined ? undefined : this.wallets.get(customerId + currency),
      account,
    };
  }

  /** Answers with how much it has held, which is less than the debit only if the posting is forced. */
  private hold(landings: Landing[]): bigint {
    const payer = landings.find((each) => each.wallet && isDebit(each))?.wallet;
    if (!payer || availableIn(payer) <= 0n) return 0n;
    const debitMinor = debitOf(payer, landings);
    const heldMinor = debitMinor < availableIn(payer) ? debitMinor : availableIn(payer);
    this.change(payer, 0n, heldMinor, false);
    return heldMinor;
  }

  private enter({ leg, wallet, account }: Landing, command: PostingCommand, isForced: boolean): void {
    const { transactionId, description, reference } = command;
    const { amountMinor, currency, counterparty: counterpartyCustomerNumber } = leg;
    const type = leg.type ?? command.type;
    if (account) {
      const other = this.systemEntries.findLast(
        (each) =>
          each.transactionId === transactionId && each.account === account && each.currency === currency,
      );
      // A posting has one entry in an account, also if a diverted leg joins another there.
      if (other) other.amountMinor += amountMinor;
      else
        this.systemEntries.push({
          transactionId,
          account,
          currency,
          amountMinor,
          type,
          description,
          counterpartyCustomerNumber,
          reference,
        });
    } else if (wallet) {
      this.change(wallet, amountMinor, 0n, isForced);
      wallet.entryCount += 1n;
      this.entries.push({
        id: randomUUID(),
        customerId: wallet.customerId,
        currency,
        walletId: wallet.id,
        position: wallet.entryCount,
        transactionId,
        amountMinor,
        balanceAfterMinor: wallet.balanceMinor,
        type,
        description,
        counterpartyCustomerNumber,
        reference,
        isForced,
      });
    }
  }

  /** PostgreSQL requires the shortfall to be exact. Only force raises it here, so it refuses any other overdraft. */
  private change(wallet: LockedWallet, balanceMinor: bigint, heldMinor: bigint, isForced: boolean): void {
    wallet.balanceMinor += balanceMinor;
    wallet.heldMinor += heldMinor;
    const shortfallMinor = availableIn(wallet) < 0n ? -availableIn(wallet) : 0n;
    if (isForced || shortfallMinor < wallet.shortfallMinor) wallet.shortfallMinor = shortfallMinor;
    this.changedWallets.add(wallet);
  }

  private record(posting: PostingRow, known: PostingRow | undefined): void {
    if (known) {
      Object.assign(known, posting);
      if (!this.newPostings.has(known)) this.endedHolds.add(known);
      return;
    }
    this.postings.set(posting.transactionId, posting);
    this.newPostings.add(posting);
  }
}

/** Sends to `Suspense` the legs that ask for it and that their wallets cannot take. Answers with why. */
function divert(landings: Landing[], isForced: boolean): Refusal | null {
  let cause: Refusal | null = null;
  for (const landing of landings) {
    const unusable = landing.leg.orSuspense && whyUnusable(landing, isForced);
    if (!unusable) continue;
    cause ??= unusable;
    Object.assign(landing, { wallet: undefined, account: 'Suspense' });
  }
  return cause;
}
