import { Injectable } from '@nestjs/common';
import type { PostingCommand, PostingOutcome } from '@app/contracts';
import { Database } from '@app/platform';
import type { WalletTables } from '../wallet.tables';
import { LedgerDraft } from './ledger.draft';
import { lockWallets, readPostings, writeDraft } from './ledger.statements';

/** The only code that changes a balance. Both legs of every movement are in one database transaction. */
@Injectable()
export class Ledger {
  constructor(private readonly db: Database<WalletTables>) {}

  post(commands: PostingCommand[]): Promise<PostingOutcome[]> {
    // Postings are read after the locks, and so after any rival that was posting the same transaction.
    return this.db.batches.readThenWrite(
      [lockWallets(commands), readPostings(commands)],
      (wallets, postings) => {
        const draft = new LedgerDraft(wallets, postings);
        const outcomes = commands.map((command) => draft.apply(command));
        return { writes: writeDraft(draft), result: outcomes };
      },
    );
  }
}
