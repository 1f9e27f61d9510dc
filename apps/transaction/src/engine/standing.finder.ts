import { Injectable } from '@nestjs/common';
import { type Standing, WalletContract } from '@app/contracts';
import { Batcher } from '@app/platform';

/** What the wallet module says of customers' wallets just now. */
@Injectable()
export class StandingFinder {
  private readonly lookups: Batcher<string, Standing>;

  constructor(wallets: WalletContract) {
    this.lookups = new Batcher('find standing', (customerIds) => wallets.standingOf(customerIds));
  }

  of(customerId: string): Promise<Standing> {
    return this.lookups.submit(customerId);
  }

  async walletOf(customerId: string, currency: string): Promise<Standing['wallets'][number] | undefined> {
    return (await this.of(customerId)).wallets.find((wallet) => wallet.currency === currency);
  }
}
