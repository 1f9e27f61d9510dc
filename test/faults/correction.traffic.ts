import { setTimeout as sleep } from 'node:timers/promises';
import type { KeycloakAdmin } from '@app/dev-stack';
import { times } from '../harness';
import type { SeededRandom } from '../harness/seeded.random';
import { type Answered, decimal, endOf } from './ledger.model';
import { type PatientClient, User } from './patient.client';
import { noteAnswer, type Traffic } from './transfer.traffic';

const reason = 'Checked';

/** Each piece of the staff's work follows one transfer in so many. */
const ONE_IN = 80;

type Terms = Omit<Answered, 'answers'>;

/** What staff do beside the customers' transfers: cash, refunds, Suspense, adjustments, and force with a second officer. */
export class Corrections {
  /** A customer under a restriction. */
  suspect: User;
  private readonly colleague: User;

  constructor(
    private readonly client: PatientClient,
    private readonly traffic: Traffic,
  ) {
    this.colleague = new User(client);
  }

  async prepare(keycloak: KeycloakAdmin) {
    await keycloak.ensureUser({ ...this.colleague.person, roles: ['wf-officer'] });
    this.suspect = await new User(this.client).register();
    const body = { customerId: (await this.suspect.call('/customers/me')).body.id, reason };
    await this.colleague.call('/admin/wallets/restrictions', { body, statuses: [201] });
  }

  /** Now and then, after a transfer. */
  async follow(transfer: Answered, random: SeededRandom) {
    const works = [this.refundPart, this.refundAll, this.cashInAndOut, this.park, this.credit, this.force];
    await works[random.between(0, ONE_IN - 1)]?.call(this, transfer, random);
  }

  refundExchange(original: Answered) {
    const { amountMinor, second } = original;
    const back = { ...second, sender: second.receiver, receiver: second.sender };
    return this.refund(original, { kind: 'refund of an exchange', amountMinor, second: back }, {});
  }

  private refundPart(original: Answered) {
    const amountMinor = Math.floor(original.amountMinor / 2) + 1;
    return this.refund(original, { kind: 'partial refund', amountMinor }, { amount: decimal(amountMinor) });
  }

  private async refundAll(original: Answered) {
    const { amountMinor, feeMinor } = original;
    const kind = 'refund with the fee';
    if (feeMinor)
      await this.refund(original, { kind, amountMinor, feeMinor: -feeMinor }, { refundFee: true });
  }

  /** Twice at once, of which only one fits. */
  private async refund(
    original: Answered,
    share: Pick<Terms, 'kind' | 'amountMinor' | 'feeMinor' | 'second'>,
    body: object,
  ) {
    if (endOf(original) !== 'Completed') return;
    const { key, sender: receiver, receiver: sender } = original;
    const terms = { ...share, plan: 'ordinary', sender, receiver, original } as const;
    await times(2, (index) =>
      this.move({ ...terms, key: `${key} refund ${index}` }, 'reverse', { ...body, reason }),
    );
  }

  /** One customer pays in, and another takes out as much. */
  private async cashInAndOut({ key, sender, receiver }: Answered, random: SeededRandom) {
    const amountMinor = random.between(1, 5_000);
    const money = { amount: decimal(amountMinor), currency: 'USD', reference: key };
    await this.move(
      { key: `${key} in`, kind: 'deposit', plan: 'certain', sender: 'Settlement', receiver, amountMinor },
      'deposits',
      { ...money, customerNumber: receiver },
    );
    await this.move(
      {
        key: `${key} out`,
        kind: 'withdrawal by staff',
        plan: 'ordinary',
        sender,
        receiver: 'Settlement',
        amountMinor,
      },
      'withdrawals',
      { ...money, customerNumber: sender },
    );
  }

  /** Cash for nobody, of which one cent is sent back and the rest assigned. */
  private async park({ key, receiver }: Answered, random: SeededRandom) {
    const amountMinor = random.between(2, 500);
    const body = {
      customerNumber: 'nobody',
      amount: decimal(amountMinor),
      currency: 'USD',
      reference: key,
      onRefusal: 'Suspense',
    };
    const terms = { plan: 'certain', sender: 'Settlement', receiver: 'Suspense', amountMinor } as const;
    const original = await this.move(
      { ...terms, kind: 'deposit into Suspense', key: `${key} park` },
      'deposits',
      body,
    );
    const out = { ...terms, sender: 'Suspense', original };
    await this.move(
      { ...out, kind: 'return from Suspense', key: `${key} return`, receiver: 'Settlement', amountMinor: 1 },
      'reverse',
      { amount: '0.01', reason },
    );
    await this.move(
      { ...out, kind: 'assignment', key: `${key} assign`, receiver, amountMinor: amountMinor - 1 },
      'assign',
      { customerNumber: receiver, reason },
    );
  }

  private async credit({ key, receiver }: Answered, random: SeededRandom) {
    const amountMinor = random.between(1, 100);
    const money = { amount: decimal(amountMinor), currency: 'USD', reference: key };
    await this.move(
      {
        key: `${key} credit`,
        kind: 'adjustment',
        plan: 'certain',
        sender: 'Adjustments',
        receiver,
        amountMinor,
      },
      'adjustments',
      { ...money, customerNumber: receiver, direction: 'Credit', reason },
    );
  }

  /** A debit of the suspect, which only force gets through. */
  private async force({ key }: Answered, random: SeededRandom) {
    const amountMinor = random.between(1, 5_000);
    const { customerNumber } = this.suspect;
    const terms = { kind: 'forced adjustment', sender: customerNumber, receiver: 'Adjustments', amountMinor };
    for (const plan of ['restricted', 'forced'] as const) {
      const fields = {
        customerNumber,
        direction: 'Debit',
        amount: decimal(amountMinor),
        currency: 'USD',
        reason,
      };
      const body = { ...fields, reference: `${key} ${plan}`, force: plan === 'forced' };
      await this.move({ ...terms, plan, key: body.reference }, 'adjustments', body);
    }
  }

  /** Repeats a request until its transaction has ended, and has the colleague approve it if it waits. */
  private async move(terms: Terms, route: string, body: object) {
    const record: Answered = { ...terms, answers: [] };
    const path = `/admin/transactions/${terms.original ? `${terms.original.answers[0].id}/` : ''}${route}`;
    const call = { headers: { 'idempotency-key': terms.key }, body, statuses: [201, 202, 409, 422] };
    for (;;) {
      const answer = await this.traffic.officer.call(path, call);
      // Of two refunds, the second may find too little left. That records nothing.
      if (
        terms.kind.includes('refund') &&
        ['amount_exceeds_remainder', 'already_reversed'].includes(answer.body.code)
      )
        return record;
      noteAnswer(record, answer);
      if (answer.status !== 202) break;
      const approval = { body: { reason }, statuses: [200, 202] };
      if (endOf(record) === 'InReview')
        await this.colleague.call(`/admin/transactions/${answer.body.id}/approve`, approval);
      else await sleep(500);
    }
    this.traffic.answered.push(record);
    return record;
  }
}
