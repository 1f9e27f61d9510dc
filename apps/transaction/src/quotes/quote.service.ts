import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { formatAmount } from '@app/money';
import { RateLimitStorage } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { FeeService } from '../fees/fee.service';
import { ReceiverNotFound, SelfTransfer } from '../transaction.errors';
import type { TransactionSettings } from '../transaction.settings';
import type { QuoteDto, QuoteRequestDto } from './quote.dto';

/** It asks neither the ledger nor the fraud module, and so can show nothing of wallets or rules. */
@Injectable()
export class QuoteService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly fees: FeeService,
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
    const sender = await this.customers.callerOrRefuse(caller);
    const receiver = number === undefined ? undefined : await this.customers.known(number);
    if (receiver === null) throw new ReceiverNotFound();
    if (receiver?.id === sender.id) throw new SelfTransfer();
    const feeMinor = (await this.fees.price(type, input)) ?? 0n;
    return {
      receiverName: receiver?.shortName ?? null,
      fee: formatAmount(feeMinor, currency),
      total: formatAmount(amountMinor + feeMinor, currency),
    };
  }
}
