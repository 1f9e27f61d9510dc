import { setTimeout as sleep } from 'node:timers/promises';
import { times } from '../harness';
import { minorOf } from '../harness/back-office';
import { RATES, rateTerms } from '../harness/exchange.desk';
import type { SeededRandom } from '../harness/seeded.random';
import type { Corrections } from './correction.traffic';
import { type Answered, CURRENCIES, decimal, endOf, ownerOf } from './ledger.model';
import type { User } from './patient.client';
import { noteAnswer, type Traffic } from './transfer.traffic';

/** An exchange follows one transfer in so many. */
const ONE_IN = 10;
/** Of so many exchanges, one has the rate change before its confirmation, and one before its retry. */
const ROUND = 30;
const MARGIN_BASIS_POINTS = 10;

/** Customers who exchange while an admin changes the rate. What they were quoted is what the books must show. */
export class Exchanges {
  /** The quotes that came too late, and so may have moved nothing. */
  expired = 0;
  /** Those whose second wallet an exchange has opened. The others have nothing to sell. */
  private readonly buyers = new Set<User>();
  private turns = 0;
  private changes = 0;

  constructor(
    private readonly traffic: Traffic,
    private readonly corrections: Corrections,
    private readonly admin: User,
  ) {}

  async prepare() {
    await this.changeRate(202);
    await this.traffic.officer.call(`${RATES}/${CURRENCIES[1]}/approve`, { body: {} });
  }

  async follow({ key }: Answered, random: SeededRandom) {
    if (random.between(1, ONE_IN) > 1) return;
    const turn = ++this.turns % ROUND;
    const customer = random.pick(this.traffic.customers);
    const [currency, toCurrency] = this.buyers.has(customer) ? random.shuffled(CURRENCIES) : CURRENCIES;
    const side = random.pick(['amount', 'toAmount']);
    const isInUsd = (side === 'amount' ? currency : toCurrency) === 'USD';
    const asked = decimal(random.between(2, 500) * (isInUsd ? 1 : 41));
    const { body: quote } = await customer.call('/transactions/exchanges/quote', {
      body: { currency, toCurrency, [side]: asked },
    });
    const record: Answered = {
      key: `${key} exchange`,
      kind: `exchange of ${currency}`,
      plan: 'ordinary',
      sender: ownerOf(customer.customerNumber, currency),
      receiver: ownerOf('Exchange', currency),
      amountMinor: Number(minorOf(quote.amount)),
      second: {
        sender: ownerOf('Exchange', toCurrency),
        receiver: ownerOf(customer.customerNumber, toCurrency),
        amountMinor: Number(minorOf(quote.toAmount)),
      },
      answers: [],
    };
    // With no idempotency key: the quote alone must keep it from happening twice.
    const call = { body: { quoteId: quote.id }, statuses: [201, 202, 422] };
    const confirm = async () => noteAnswer(record, await customer.call('/transactions/exchanges', call));

    if (turn === ROUND / 2) await this.changeRate();
    await times(random.between(1, 2), confirm);
    if (turn === 0) await this.changeRate();
    if (turn % 3 === 0) await confirm();
    // The others leave `Pending` to the product's own recovery.
    while (turn % 2 === 0 && endOf(record) === 'Pending') await sleep(1_000).then(confirm);

    if (record.answers.every(({ outcome }) => outcome === 'quote_expired')) this.expired += 1;
    else this.traffic.answered.push(record);
    if (endOf(record) === 'Completed') this.buyers.add(customer);
    if (turn % 4 === 0) await this.corrections.refundExchange(record);
  }

  /** Always within a tenth of the first rate, so that only that one needs a second person. */
  private changeRate(status = 200) {
    const body = rateTerms((39 + ((this.changes++ * 137) % 200) / 100).toFixed(2), MARGIN_BASIS_POINTS);
    return this.admin.call(`${RATES}/${CURRENCIES[1]}`, { method: 'PUT', body, statuses: [status] });
  }
}
