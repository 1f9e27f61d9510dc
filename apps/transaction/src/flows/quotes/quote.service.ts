import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import type { SentType } from '@app/contracts';
import { formatAmount } from '@app/money';
import { RateLimitStorage, Unavailable } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../../engine/customer.finder';
import { FeeService } from '../../engine/fees/fee.service';
import { mistypedIbanOf } from '../../engine/destination.rules';
import { StandingFinder } from '../../engine/standing.finder';
import { ReceiverNotFound, SelfTransfer } from '../../engine/transaction.errors';
import type { TransactionSettings } from '../../engine/transaction.settings';
import type { QuoteDto, QuoteRequestDto } from './quote.dto';

/** It asks the ledger only about the caller, and so can show nothing of another's wallet, or of the rules. */
@Injectable()
export class QuoteService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly fees: FeeService,
    private readonly standings: StandingFinder,
    private readonly counts: RateLimitStorage,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  async quote(caller: Caller, input: QuoteRequestDto): Promise<QuoteDto> {
    // A quote turns a number into a name, so each caller has only so many.
    await this.counts.spend(
      'quotes',
      caller.id,
      this.config.get('Transaction', { infer: true }).QuotesPerMinute,
    );
    const { type = 'Transfer', receiverCustomerNumber: number, amountMinor, currency } = input;
    const mistyped = input.destination && mistypedIbanOf(input.destination);
    if (mistyped) throw mistyped;
    const sender = await this.customers.callerOrRefuse(caller);
    const receiver = number === undefined ? undefined : await this.customers.known(number);
    if (receiver === null) throw new ReceiverNotFound();
    if (receiver?.id === sender.id) throw new SelfTransfer();
    const feeMinor = (await this.fees.price(type, input)) ?? 0n;
    return {
      receiverName: receiver?.shortName ?? null,
      fee: formatAmount(feeMinor, currency),
      total: formatAmount(amountMinor + feeMinor, currency),
      maxAmount: await this.maxAmountOf(sender.id, type, currency),
    };
  }

  /** A payment can be recorded while the ledger is out of reach, and so can be quoted. */
  private async maxAmountOf(customerId: string, type: SentType, currency: string): Promise<string | null> {
    try {
      const { wallets } = await this.standings.of(customerId);
      const isBarred =
        type === 'Withdrawal' && wallets.some(({ availableMinor }) => BigInt(availableMinor) < 0n);
      const wallet = isBarred ? undefined : wallets.find((each) => each.currency === currency);
      return formatAmount(
        await this.fees.mostPayable(type, currency, BigInt(wallet?.availableMinor ?? 0)),
        currency,
      );
    } catch (error) {
      if (error instanceof Unavailable) return null;
      throw error;
    }
  }
}
