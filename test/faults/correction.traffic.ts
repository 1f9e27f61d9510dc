import { setTimeout as sleep } from 'node:timers/promises';
import type { KeycloakAdmin } from '@app/dev-stack';
import type { SeededRandom } from '../harness/seeded.random';
import { type Answered, decimal, endOf } from './ledger.model';
import { type PatientClient, User } from './patient.client';
import { noteAnswer, type Traffic } from './transfer.traffic';

const reason = 'Checked';

type Terms = Omit<Answered, 'answers'>;

/** What staff do beside the customers' transfers: refunds, Suspense, adjustments, and force with a second officer. */
export class Corrections {
  /** The name of each that has completed. */
  readonly done: string[] = [];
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
    const work = [this.refund, this.park, this.adjust][random.between(0, 11)];
    await work?.call(this, transfer, random);
  }

  /** Twice at once, of which only one fits. */
  private async refund(original: Answered) {
    if (endOf(original) !== 'Completed') return;
    const amountMinor = Math.floor(original.amountMinor / 2) + 1;
    const terms = {
      plan: 'ordinary',
      sender: original.receiver,
      receiver: original.sender,
      amountMinor,
      original,
    } as const;
    const body = { amount: decimal(amountMinor), reason };
    await Promise.all(
      [1, 2].map((index) =>
        this.move('refund', { ...terms, key: `${original.key} refund ${index}` }, 'reverse', body),
      ),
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
    const original = await this.move('suspense', { ...terms, key: `${key} park` }, 'deposits', body);
    const out = { ...terms, sender: 'Suspense', original };
    await this.move(
      'return',
      { ...out, key: `${key} return`, receiver: 'Settlement', amountMinor: 1 },
      'reverse',
      { amount: '0.01', reason },
    );
    await this.move(
      'assignment',
      { ...out, key: `${key} assign`, receiver, amountMinor: amountMinor - 1 },
      'assign',
      { customerNumber: receiver, reason },
    );
  }

  /** A debit of the suspect, which only force gets through. */
  private async adjust({ key, amountMinor }: Answered) {
    const { customerNumber } = this.suspect;
    const terms = { sender: customerNumber, receiver: 'Adjustments', amountMinor };
    for (const plan of ['restricted', 'forced'] as const) {
      const fields = {
        customerNumber,
        direction: 'Debit',
        amount: decimal(amountMinor),
        currency: 'USD',
        reason,
      };
      const body = { ...fields, reference: `${key} ${plan}`, force: plan === 'forced' };
      await this.move('forced adjustment', { ...terms, plan, key: body.reference }, 'adjustments', body);
    }
  }

  /** Repeats a request until its transaction has ended, and has the colleague approve it if it waits. */
  private async move(name: string, terms: Terms, route: string, body: object) {
    const record: Answered = { ...terms, answers: [] };
    const path = `/admin/transactions/${terms.original ? `${terms.original.answers[0].id}/` : ''}${route}`;
    const call = { headers: { 'idempotency-key': terms.key }, body, statuses: [201, 202, 409, 422] };
    for (;;) {
      const answer = await this.traffic.officer.call(path, call);
      // Of two refunds, the second may find too little left. That records nothing.
      if (name === 'refund' && ['amount_exceeds_remainder', 'already_reversed'].includes(answer.body.code))
        return record;
      noteAnswer(record, answer);
      if (answer.status !== 202) break;
      const approval = { body: { reason }, statuses: [200, 202] };
      if (endOf(record) === 'InReview')
        await this.colleague.call(`/admin/transactions/${answer.body.id}/approve`, approval);
      else await sleep(500);
    }
    this.traffic.answered.push(record);
    if (endOf(record) === 'Completed') this.done.push(name);
    return record;
  }
}
