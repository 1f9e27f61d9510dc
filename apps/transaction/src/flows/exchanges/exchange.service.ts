import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { sql } from 'kysely';
import { formatAmount, MAX_AMOUNT_MINOR } from '@app/money';
import { Database, holdLock, newIdentity, orNotFound, OwnAccount, RateLimitStorage } from '@app/platform';
import type { Caller } from '@app/security';
import { AlreadyStored, CreationService } from '../../engine/creation/creation.service';
import { intentOf } from '../../engine/creation/intent.rules';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder } from '../../engine/customer.finder';
import type { TransactionSettings } from '../../engine/transaction.settings';
import type { Select, TransactionTables } from '../../engine/transaction.tables';
import type { Created } from '../../engine/views/transaction.answer';
import type { ExchangeQuoteDto, ExchangeQuoteRequestDto } from './exchange.dto';
import { AmountTooLarge, AmountTooSmall, NoRate, QuoteExpired } from './exchange.errors';
import { EXCHANGE } from './exchange.kind';
import { priceOf, type RateTerms } from './exchange.rules';
import { type Db, IS_VALID, type QuoteRow } from './exchange.tables';
import { RateService } from './rate.service';

const QUOTE_LIFE_MS = 60_000;
/** An app asks while its customer types, and these quotes name nobody. */
const QUOTES_FACTOR = 3;

@Injectable()
export class ExchangeService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly rates: RateService,
    private readonly counts: RateLimitStorage,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  async quote(
    caller: Caller,
    { currency, toCurrency, asked }: ExchangeQuoteRequestDto,
  ): Promise<ExchangeQuoteDto> {
    const { QuotesPerMinute } = this.config.get('Transaction', { infer: true });
    await this.counts.spend('exchange-quotes', caller.id, QuotesPerMinute * QUOTES_FACTOR);
    const [customer, { base, rates }] = await Promise.all([
      this.customers.callerOrRefuse(caller),
      this.rates.valid(),
    ]);
    const used = rates.filter((each) => [currency, toCurrency].includes(each.currency));
    const termsOf = (code: string): RateTerms => {
      const terms =
        code === base
          ? { currency: code, rate: '1', marginBasisPoints: 0 }
          : used.find((each) => each.currency === code);
      if (!terms) throw new NoRate({ detail: `There is no valid rate for ${code}.` });
      return terms;
    };
    const { amountMinor, toAmountMinor, costMinor, rate, midRate } = priceOf(
      termsOf(currency),
      termsOf(toCurrency),
      asked,
    );
    if (used.some(({ setBy, approvedBy }) => setBy === caller.id && approvedBy === null))
      throw new OwnAccount({ detail: 'You cannot exchange at a rate that you alone have set.' });
    if (toAmountMinor === 0n) throw new AmountTooSmall();
    if (amountMinor > MAX_AMOUNT_MINOR || toAmountMinor > MAX_AMOUNT_MINOR) throw new AmountTooLarge();

    const ratesEnd = new Date(Math.min(...used.map(({ validUntil }) => validUntil.getTime())));
    const { id, expiresAt } = await this.db
      .insertInto('transaction.exchangeQuotes')
      .values({
        id: newIdentity().id,
        customerId: customer.id,
        currency,
        toCurrency,
        amountMinor,
        toAmountMinor,
        rate,
        rateIds: used.map((each) => each.id),
        expiresAt: sql`least(now() + ${QUOTE_LIFE_MS} * interval '1 ms', ${ratesEnd})`,
      })
      .returning(['id', 'expiresAt'])
      .executeTakeFirstOrThrow();
    return {
      id,
      currency,
      toCurrency,
      amount: formatAmount(amountMinor, currency),
      toAmount: formatAmount(toAmountMinor, toCurrency),
      rate,
      midRate,
      cost: formatAmount(costMinor, currency),
      expiresAt: expiresAt.toISOString(),
    };
  }

  /** A quote that has been used gives its transaction again, for good. */
  async exchange(requester: Requester, quoteId: string): Promise<Created> {
    const sender = await this.customers.callerOrRefuse(requester.caller);
    const quotes = this.db
      .selectFrom('transaction.exchangeQuotes')
      .selectAll()
      .where((where) => where.and({ id: quoteId, customerId: sender.id }));
    const { amountMinor, currency, toAmountMinor, toCurrency, rate } = orNotFound(
      (await quotes.executeTakeFirst()) ??
        (await madeFrom(this.db, quoteId).where('senderId', '=', sender.id).executeTakeFirst()),
    ) as QuoteRow;
    const description = `${formatAmount(amountMinor, currency)} ${currency} = ${formatAmount(toAmountMinor, toCurrency)} ${toCurrency}`;
    const intent = intentOf(
      requester,
      EXCHANGE,
      { amountMinor, currency, description },
      {
        senderId: sender.id,
        senderCustomerNumber: sender.customerNumber,
        account: 'Exchange',
        toAmountMinor,
        toCurrency,
        rate,
        quoteId,
      },
    );
    return this.creation.start(requester, intent, {
      sender,
      complete: async (db) => {
        await holdLock(db, `transaction:quote:${quoteId}`);
        const earlier = await madeFrom(db, quoteId).executeTakeFirst();
        if (earlier) throw new AlreadyStored(earlier);
        if (!(await isStillGood(db, quoteId))) throw new QuoteExpired();
        return {};
      },
    });
  }
}

function madeFrom(db: Db, quoteId: string): Select {
  return db.selectFrom('transaction.transactions').selectAll().where('quoteId', '=', quoteId);
}

/** A quote that outlived its rates would be a free option. */
async function isStillGood(db: Db, quoteId: string): Promise<boolean> {
  const good = db.selectFrom('transaction.exchangeQuotes').select('id').where('id', '=', quoteId)
    .where(sql<boolean>`expires_at > clock_timestamp() and cardinality(rate_ids) = (
      select count(*) from transaction.rates where id = any(rate_ids) and ${IS_VALID})`);
  return (await good.executeTakeFirst()) !== undefined;
}
