import { Injectable, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { successorOf } from '@app/money';
import type { WalletSettings } from '../wallet.settings';

/** It only warns, since an operator may need a withdrawn currency until its wallets are empty. */
@Injectable()
export class CurrencyCheck implements OnApplicationBootstrap {
  private readonly logger = new Logger(CurrencyCheck.name);

  constructor(private readonly config: ConfigService<WalletSettings, true>) {}

  onApplicationBootstrap(): void {
    for (const currency of this.config.get('Wallet.Currencies', { infer: true })) {
      const successor = successorOf(currency);
      if (successor)
        this.logger.warn(
          `Wallet__Currencies offers ${currency}, which is withdrawn: offer ${successor} in its place`,
        );
    }
  }
}
