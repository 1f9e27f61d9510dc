import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { SENT_TYPES, type CustomerSummary, type Standing } from '@app/contracts';
import { Unavailable } from '@app/platform';
import { CreationService } from '../../engine/creation/creation.service';
import { intentOf, sideOf } from '../../engine/creation/intent.rules';
import { FeeService } from '../../engine/fees/fee.service';
import { defineKind } from '../../engine/transaction.kinds';
import { straightLegs } from '../../engine/transaction.legs';
import type { TransactionSettings } from '../../engine/transaction.settings';

const FORFEIT = defineKind({
  name: 'Forfeit',
  type: 'Adjustment',
  legs: straightLegs,
  terms: [],
  isDiscreet: true,
});

/** Lets a customer leave whose last money is worth less than the fee for moving it. */
@Injectable()
export class ForfeitService {
  constructor(
    private readonly fees: FeeService,
    private readonly creation: CreationService,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  /** Moves each balance to `Fees`, or none if the account could not be closed afterwards. */
  async forfeit(
    { id, identityId, customerNumber }: CustomerSummary,
    { isRestricted, wallets }: Standing,
  ): Promise<void> {
    const left = wallets.filter(
      ({ balanceMinor, availableMinor }) => balanceMinor !== '0' || availableMinor !== '0',
    );
    if (isRestricted || (await Promise.all(left.map((wallet) => this.isTooSmall(wallet)))).includes(false))
      return;

    // The customer module asks, in the customer's name. So no second officer is needed.
    const caller = { id: identityId, name: identityId, roles: [], serviceClient: 'customer-client' };
    const requester = { caller, idempotencyKey: null };
    for (const { currency, balanceMinor } of left) {
      const money = {
        amountMinor: BigInt(balanceMinor),
        currency,
        description: 'Given up on closing the account',
      };
      const intent = intentOf(requester, FORFEIT, money, {
        ...sideOf('Debit', id, customerNumber),
        account: 'Fees',
      });
      const { transaction } = await this.creation.start(requester, intent);
      if (transaction.status === 'Pending') throw new Unavailable({ cause: 'a forfeit is still Pending' });
    }
  }

  private async isTooSmall({
    currency,
    balanceMinor,
    availableMinor,
  }: Standing['wallets'][number]): Promise<boolean> {
    if (balanceMinor !== availableMinor || BigInt(balanceMinor) < 0n) return false;
    const canWithdraw = this.config.get('Transaction', { infer: true }).CustomerWithdrawals;
    const ways = SENT_TYPES.filter((type) => type !== 'Withdrawal' || canWithdraw);
    const most = await Promise.all(
      ways.map((type) => this.fees.mostPayable(type, currency, BigInt(balanceMinor))),
    );
    return most.every((amountMinor) => amountMinor === 0n);
  }
}
