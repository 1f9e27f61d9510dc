import { Injectable } from '@nestjs/common';
import { formatAmount } from '@app/money';
import { Database } from '@app/platform';
import { storedLegsOf } from '../ledger/posting.rules';
import type { StoredLeg, WalletTables } from '../wallet.tables';
import type { LegsDto } from './leg.dto';

@Injectable()
export class LegService {
  constructor(private readonly db: Database<WalletTables>) {}

  async of(transactionId: string): Promise<LegsDto> {
    const posting = await this.db
      .selectFrom('wallet.postings')
      .selectAll()
      .where('transactionId', '=', transactionId)
      .executeTakeFirst();
    if (!posting) return { state: null, items: [] };
    const { state } = posting;
    // These moved nothing, and a wallet that they did not find would read as `Settlement`.
    if (state === 'Released' || state === 'Refused') return { state, items: [] };
    const legs = storedLegsOf(posting);
    const owners = await this.ownersOf(legs);
    const items = legs.map(({ walletId, account, currency, amountMinor }) => ({
      walletId,
      customerId: owners.get(walletId) ?? null,
      account,
      currency,
      amount: formatAmount(BigInt(amountMinor), currency),
    }));
    return { state, items };
  }

  private async ownersOf(legs: StoredLeg[]): Promise<Map<string | null, string>> {
    const ids = legs.flatMap(({ walletId }) => walletId ?? []);
    if (ids.length === 0) return new Map();
    const wallets = this.db.selectFrom('wallet.wallets').select(['id', 'customerId']).where('id', 'in', ids);
    return new Map((await wallets.execute()).map(({ id, customerId }) => [id, customerId]));
  }
}
