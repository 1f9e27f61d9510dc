import { Injectable } from '@nestjs/common';
import type { PostingCommand, PostingOutcome } from '@app/contracts';
import { BUSY, Database, LockDodger, type OrBusy, Sealer } from '@app/platform';
import { ENTRY_SEALS, unitsIn } from '../seals/entry.seals';
import type { WalletTables } from '../wallet.tables';
import { LedgerDraft } from './ledger.draft';
import { lockPostings, lockWallets, readPostings, writeDraft } from './ledger.statements';
import type { LockedWallet } from './posting.rules';

/** The only code that changes a balance. All legs of a movement are in one database transaction. */
@Injectable()
export class Ledger {
  private readonly locks = new LockDodger();

  constructor(
    private readonly db: Database<WalletTables>,
    private readonly sealer: Sealer,
  ) {}

  post(batch: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.locks.run(batch, (commands, skipLocked) =>
      this.db.batches.readThenWrite(
        // Postings are read after the locks, and so after any rival that was posting the same transaction.
        [lockWallets(commands, skipLocked), lockPostings(commands), readPostings(commands)],
        (wallets, [clock], postings) => {
          const busy = wallets.filter(({ isBusy }) => isBusy);
          const draft = new LedgerDraft(wallets, postings, (clock as { now: Date }).now);
          const outcomes = commands.map((command) =>
            busy.some((wallet) => moves(command, wallet)) ? BUSY : draft.apply(command),
          );
          const digest = this.sealer.digestOf(ENTRY_SEALS.name, () => unitsIn(draft));
          return { writes: [...writeDraft(draft), ...digest], result: outcomes };
        },
      ),
    );
  }
}

function moves({ legs }: PostingCommand, wallet: LockedWallet): boolean {
  return legs.some(
    ({ customerId, currency }) => customerId === wallet.customerId && currency === wallet.currency,
  );
}
