import { Body, Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { NotFound, Operation, OwnAccount } from '@app/platform';
import { type Caller, CurrentUser } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { FAILURES, FeeChanged, SENDING_ERRORS } from '../../engine/transaction.errors';
import { ForCustomers } from '../../engine/transaction.routes';
import { CustomerView } from '../../engine/views/customer.view';
import { answerCreated } from '../../engine/views/transaction.answer';
import { exampleChanges, TransactionDto } from '../../engine/views/transaction.dto';
import {
  ExchangeCurrenciesDto,
  ExchangeDto,
  ExchangeQuoteDto,
  ExchangeQuoteRequestDto,
} from './exchange.dto';
import { AmountTooLarge, AmountTooSmall, NoRate, QuoteExpired } from './exchange.errors';
import { ExchangeService } from './exchange.service';
import { RateService } from './rate.service';

const exchanged = {
  type: 'Exchange',
  receiverCustomerNumber: null,
  counterpartyName: null,
  amount: '100.00',
  description: '100.00 USD = 89.10 EUR',
  toAmount: '89.10',
  toCurrency: 'EUR',
  rate: '0.891',
};

@ForCustomers()
export class ExchangeController {
  constructor(
    private readonly exchanges: ExchangeService,
    private readonly rates: RateService,
    private readonly view: CustomerView,
  ) {}

  @Get('exchanges/currencies')
  @Operation('List the currencies that can be exchanged for each other now', {
    answers: { 200: ExchangeCurrenciesDto },
  })
  async currencies(): Promise<ExchangeCurrenciesDto> {
    const { base, rates } = await this.rates.valid();
    return { items: rates.length === 0 ? [] : [base, ...rates.map(({ currency }) => currency)] };
  }

  @Post('exchanges/quote')
  @Operation('Get the price of an exchange', {
    answers: { 200: ExchangeQuoteDto },
    errors: [NoRate, AmountTooSmall, AmountTooLarge, OwnAccount, FAILURES.wallet_not_found],
    description: 'It is good for 60 seconds, unless either rate changes first.',
  })
  quote(@CurrentUser() caller: Caller, @Body() input: ExchangeQuoteRequestDto): Promise<ExchangeQuoteDto> {
    return this.exchanges.quote(caller, input);
  }

  @Post('exchanges')
  @Operation('Exchange money at a quote', {
    answers: { 201: TransactionDto, 202: TransactionDto },
    exampleChanges: { 201: exchanged, 202: { ...exchanged, ...exampleChanges[202] } },
    errors: [
      ...SENDING_ERRORS.filter((each) => each !== FeeChanged),
      FAILURES.customer_in_debt,
      FAILURES.balance_limit,
      QuoteExpired,
      NotFound,
    ],
    description:
      'A quote works once, so a repeat is a replay. It opens the wallet that you lack. 202 is `Pending` or `InReview`, and cannot be cancelled.',
  })
  async exchange(
    @CurrentRequester() requester: Requester,
    @Body() { quoteId }: ExchangeDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    return this.view.of(
      requester.caller,
      answerCreated(reply, 'transactions', await this.exchanges.exchange(requester, quoteId)),
    );
  }
}
