import type { PostingCommand, PostingOutcome, PostingState, Refusal } from '@app/contracts';
import type { EntryRow, PostingRow, WalletRow } from '../wallet.tables';

export type LockedWallet = Omit<WalletRow, 'createdAt'>;

type Action = PostingCommand['action'];

const LEADS_TO: Record<Action, PostingState> = { post: 'Posted', hold: 'Held', release: 'Released' };

/** What may still be done to a stored posting. Anything else is a repeat, and changes nothing. */
const MOVES_FROM: Record<PostingState, Action[]> = {
  Held: ['post', 'release'],
  Posted: [],
  Released: [],
  Refused: [],
};

/** `null` is the system account, and `undefined` a wallet that does not exist. */
type Account = LockedWallet | null | undefined;

/**
 * The rules of the ledger, with no I/O: it takes locked wallets and stored postings, applies commands to them
 * one after another, and collects what must be written.
 */
export class LedgerDraft {
  readonly changedWallets = new Set<LockedWallet>();
  readonly newPostings = new Set<PostingRow>();
  readonly endedHolds = new Set<PostingRow>();
  readonly entries: Omit<EntryRow, 'id' | 'createdAt'>[] = [];
  readonly systemEntries: { transactionId: string; amountMinor: bigint; currency: string }[] = [];

  private readonly wallets: Map<string, LockedWallet>;
  private readonly postings: Map<string, PostingRow>;

  constructor(wallets: LockedWallet[], postings: PostingRow[]) {
    this.wallets = new Map(wallets.map((wallet) => [wallet.customerId + wallet.currency, wallet]));
    this.postings = new Map(postings.map((posting) => [posting.transactionId, posting]));
  }

  apply(command: PostingCommand): PostingOutcome {
    const { amountMinor } = command;
    const sender = this.accountOf(command.senderId, command.currency);
    const receiver = this.accountOf(command.receiverId, command.currency);
    const known = this.postings.get(command.transactionId);
    if (known) assertSameTerms(known, command, sender, receiver);

    if (known && !MOVES_FROM[known.state].includes(command.action)) {
      return { state: known.state, refusal: known.refusal };
    }
    const next = LEADS_TO[command.action];

    // A hold ends here whatever follows, so a refused approval gives the money back.
    if (known && sender) this.hold(sender, -amountMinor);
    const refusal = next === 'Released' ? null : refusalOf(sender, receiver, amountMinor);
    const outcome: PostingOutcome = { state: refusal ? 'Refused' : next, refusal };
    if (outcome.state === 'Held' && sender) this.hold(sender, amountMinor);
    if (outcome.state === 'Posted') {
      this.enter(sender ?? null, -amountMinor, command);
      this.enter(receiver ?? null, amountMinor, command);
    }

    if (known) this.endHold(known, outcome);
    else this.record(command, sender, receiver, outcome);
    return outcome;
  }

  private accountOf(customerId: string | null, currency: string): Account {
    return customerId === null ? null : this.wallets.get(customerId + currency);
  }

  private hold(wallet: LockedWallet, amountMinor: bigint): void {
    wallet.heldMinor += amountMinor;
    this.changedWallets.add(wallet);
  }

  private enter(wallet: LockedWallet | null, amountMinor: bigint, command: PostingCommand): void {
    const { transactionId, currency, description } = command;
    if (!wallet) {
      this.systemEntries.push({ transactionId, amountMinor, currency });
      return;
    }
    wallet.balanceMinor += amountMinor;
    wallet.entryCount += 1n;
    this.changedWallets.add(wallet);
    this.entries.push({
      walletId: wallet.id,
      position: wallet.entryCount,
      transactionId,
      amountMinor,
      balanceAfterMinor: wallet.balanceMinor,
      description,
    });
  }

  private endHold(posting: PostingRow, outcome: PostingOutcome): void {
    Object.assign(posting, outcome);
    if (!this.newPostings.has(posting)) this.endedHolds.add(posting);
  }

  private record(command: PostingCommand, sender: Account, receiver: Account, outcome: PostingOutcome): void {
    const posting: PostingRow = {
      transactionId: command.transactionId,
      senderWalletId: sender?.id ?? null,
      receiverWalletId: receiver?.id ?? null,
      amountMinor: command.amountMinor,
      currency: command.currency,
      state: outcome.state,
      refusal: outcome.refusal,
    };
    this.postings.set(posting.transactionId, posting);
    this.newPostings.add(posting);
  }
}

function refusalOf(sender: Account, receiver: Account, amountMinor: bigint): Refusal | null {
  const unusable = unusableAs('sender', sender) ?? unusableAs('receiver', receiver);
  if (unusable) return unusable;
  const isShort = sender && sender.balanceMinor - sender.heldMinor < amountMinor;
  return isShort ? { code: 'insufficient_funds', side: 'sender' } : null;
}

function unusableAs(side: Refusal['side'], account: Account): Refusal | null {
  if (account === undefined) return { code: 'wallet_not_found', side };
  if (account === null || account.status === 'Active') return null;
  return { code: account.status === 'Frozen' ? 'wallet_frozen' : 'wallet_closed', side };
}

/** One id with two meanings is a fault in the caller, and must not pass for a repeat. */
function assertSameTerms(
  known: PostingRow,
  command: PostingCommand,
  sender: Account,
  receiver: Account,
): void {
  const sameMoney = known.amountMinor === command.amountMinor && known.currency === command.currency;
  const sameSides =
    known.senderWalletId === (sender?.id ?? null) && known.receiverWalletId === (receiver?.id ?? null);
  // A wallet that was missing when a posting was refused may have been opened since.
  if (sameMoney && (sameSides || known.state === 'Refused')) return;
  throw new Error(`Transaction ${command.transactionId} is in the ledger with other terms`);
}
