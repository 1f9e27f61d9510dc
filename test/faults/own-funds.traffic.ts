import { randomUUID } from 'node:crypto';
import { type Client, eventually, type Product, times } from '../harness';
import type { SeededRandom } from '../harness/seeded.random';
import type { Answered } from './ledger.model';
import { ANSWER_WITHIN_MS, type PatientClient, TRY_AGAIN } from './patient.client';
import { noteAnswer, type Traffic } from './transfer.traffic';

/** An order follows one transfer in so many. */
const ONE_IN = 50;
const ORDERS = '/internal/transactions/banking/orders';
const onBehalfOf = { caller: { id: randomUUID(), name: 'An officer', roles: ['wf-officer'] } };

/** Orders charges and interest as the bank module does, which has a fault run of its own. */
export class OwnFunds {
  private bank: Client;

  constructor(
    private readonly client: PatientClient,
    private readonly traffic: Traffic,
  ) {}

  async prepare(product: Product, transactionUrl: string) {
    const { addresses } = product;
    const privateUrls = { ...addresses.privateUrls, transaction: transactionUrl };
    this.bank = (await product.service('bank-client')).at({ ...addresses, privateUrls });
  }

  async follow({ key }: Answered, random: SeededRandom) {
    if (random.between(1, ONE_IN) > 1) return;
    const amountMinor = random.between(1, 500);
    const [sender, receiver] = random.shuffled(['OwnFunds', 'Settlement']);
    const lineId = randomUUID();
    const order = {
      as: 'OwnFunds',
      lineId,
      reference: lineId,
      bankReference: null,
      amountMinor: String(sender === 'OwnFunds' ? -amountMinor : amountMinor),
      currency: 'USD',
      reason: 'Checked',
    };
    const send = async () => {
      const { status, text } = await this.bank.post(ORDERS, { orders: [order], onBehalfOf });
      if (status === 200 && text === '["Done"]') return;
      const answer = `${ORDERS} answered ${status} ${text}`;
      if (text !== '["Later"]' && !TRY_AGAIN.includes(status)) this.client.wrongAnswers.push(answer);
      throw new Error(answer);
    };
    await times(random.between(1, 2), () => eventually(send, ANSWER_WITHIN_MS));

    const terms = { kind: 'own funds', plan: 'certain', sender, receiver, amountMinor } as const;
    const record: Answered = { ...terms, key: `${key} own funds`, answers: [] };
    const { body } = await this.traffic.officer.call(`/admin/transactions?reference=${lineId}`);
    for (const each of body.items) noteAnswer(record, { body: each });
    this.traffic.answered.push(record);
  }
}
