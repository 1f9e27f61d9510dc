import { Injectable } from '@nestjs/common';
import type { PostingCommand, PostingOutcome } from '@app/contracts';
import { BUSY, Database, LockDodger, type OrBusy } from '@app/platform';
import type { WalletTables } from '../wallet.tables';
import { LedgerDraft, type LockedWallet } from './ledger.draft';
import { lockWallets, readPostings, writeDraft } from './ledger.statements';

/** The only code that changes a balance. Both legs of every movement are in one database transaction. */
@Injectable()
export class Ledger {
  private readonly locks = new LockDodger();

  constructor(private readonly db: Database<WalletTables>) {}

  post(commands: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.locks.run(commands, (skipLocked) =>
      this.db.batches.readThenWrite(
        // Postings are read after the locks, and so after any rival that was posting the same transaction.
        [lockWallets(commands, skipLocked), readPostings(commands)],
        (wallets, postings) => {
          const busy = wallets.filter(({ isBusy }) => isBusy);
          const draft = new LedgerDraft(wallets, postings);
          const outcomes = commands.map((command) =>
            busy.some((wallet) => moves(command, wallet)) ? BUSY : draft.apply(command),
          );
          return { writes: writeDraft(draft), result: outcomes };
        },
      ),
    );
  }
}

function moves({ senderId, receiverId, currency }: PostingCommand, wallet: LockedWallet): boolean {
  return wallet.currency === currency && (wallet.customerId === senderId || wallet.customerId === receiverId);
}
