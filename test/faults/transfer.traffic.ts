import { setTimeout as sleep } from 'node:timers/promises';
import type { KeycloakAdmin } from '@app/dev-stack';
import { eventually, times } from '../harness';
import { type Answered, type Books, decimal, type Plan } from './ledger.model';
import { type PatientClient, User } from './patient.client';
import type { SeededRandom } from '../harness/seeded.random';

const CUSTOMERS = 16;
const OPENING_MINOR = 100_000;
const OPENING_REFERENCE = 'opening';
/** Large enough that wallets run dry now and then. */
const MAX_AMOUNT_MINOR = 5_000;
const SETTLED_WITHIN_MS = 90_000;
const ADDRESSES = { Decline: '198.51.100.1', Review: '198.51.100.2', other: '198.51.100.3' };

const PLANS: Plan[] = [
  ...Array(32).fill('ordinary'),
  ...(['unaffordable', 'unaffordable', 'declined', 'declined'] as const),
  ...(['approved', 'approved', 'rejected', 'left held', 'cancelled'] as const),
  ...Array(8).fill('impatient'),
];

export function noteAnswer({ answers }: Answered, { body }) {
  const { id = body.transactionId, code, failureCode, status } = body;
  answers.push({ id, outcome: code ?? failureCode ?? status });
}

/** Customers who pay each other, an officer who decides what is held, and what they were told. */
export class Traffic {
  readonly answered: Answered[] = [];
  readonly officer: User;
  customers: User[];

  constructor(private readonly client: PatientClient) {
    this.officer = new User(client);
  }

  async prepare(keycloak: KeycloakAdmin) {
    await keycloak.ensureUser({ ...this.officer.person, roles: ['wf-officer', 'wf-support'] });
    for (const action of ['Decline', 'Review']) {
      const body = { kind: 'BlockedIp', action, ipAddress: ADDRESSES[action] };
      await this.officer.call('/admin/fraud/rules', { body, statuses: [201] });
    }
    this.customers = [];
    while (this.customers.length < CUSTOMERS) {
      this.customers.push(...(await times(2, () => new User(this.client).register())));
    }
    await times(CUSTOMERS, async (index) => {
      const { customerNumber } = this.customers[index];
      const body = {
        customerNumber,
        amount: decimal(OPENING_MINOR),
        currency: 'USD',
        reference: `${OPENING_REFERENCE} ${index}`,
      };
      const deposit = () => this.officer.call('/admin/transactions/deposits', { body, statuses: [201, 202] });
      await eventually(async () => expect((await deposit()).status).toBe(201));
    });
  }

  async transfer(key: string, random: SeededRandom) {
    const from = random.pick(this.customers);
    const to = random.pick(this.customers.filter((other) => other !== from));
    const plan = random.pick(PLANS);
    const habit = random.between(1, 20);
    const amountMinor =
      {
        unaffordable: CUSTOMERS * OPENING_MINOR + 1,
        // Small, since it never comes back.
        'left held': random.between(1, 100),
      }[plan as string] ?? random.between(1, MAX_AMOUNT_MINOR);
    const isReviewed = ['approved', 'rejected', 'left held', 'cancelled'].includes(plan);
    const address = ADDRESSES[plan === 'declined' ? 'Decline' : isReviewed ? 'Review' : 'other'];
    const send = () =>
      from.call('/transactions', {
        headers: { 'idempotency-key': key, 'x-forwarded-for': address },
        body: { receiverCustomerNumber: to.customerNumber, amount: decimal(amountMinor), currency: 'USD' },
        statuses: [201, 202, 422],
      });

    const [sender, receiver] = [from.customerNumber, to.customerNumber];
    const record: Answered = { key, plan, sender, receiver, amountMinor, answers: [] };
    const note = (answer) => noteAnswer(record, answer);
    const latest = () => record.answers.at(-1);

    // Some send twice at once, which two replicas then work on, and some again after the answer.
    await times(habit === 1 ? 2 : 1, () => send().then(note));
    const cancel = async () => {
      const answer = await from.call(`/transactions/${latest().id}/cancel`, {
        body: {},
        statuses: [200, 202, 409],
      });
      if (answer.status !== 409) note(answer);
    };
    if (plan === 'impatient' && latest().outcome === 'Pending') await cancel();
    // Half take `Pending` for an answer and leave it to the product's own recovery.
    const insists = isReviewed || habit <= 10;
    while (insists && latest().outcome === 'Pending') note(await sleep(500).then(send));
    if (latest().outcome === 'InReview' && plan === 'cancelled') await cancel();
    else if (latest().outcome === 'InReview' && plan !== 'left held') {
      const path = `/admin/transactions/${latest().id}/${plan === 'approved' ? 'approve' : 'reject'}`;
      note(await this.officer.call(path, { body: { reason: 'Checked' }, statuses: [200, 202, 422] }));
    }
    if (habit === 2) note(await send());
    this.answered.push(record);
    return record;
  }

  /** Reads, and so does not drive, what was last `Pending`. What stays so is left for the model to report. */
  async awaitPending() {
    const deadline = Date.now() + SETTLED_WITHIN_MS;
    for (const { answers } of this.answered) {
      while (answers.at(-1).outcome === 'Pending' && Date.now() < deadline) {
        const { id, status, failureCode } = (await this.officer.call(`/admin/transactions/${answers[0].id}`))
          .body;
        if (status === 'Pending') await sleep(250);
        else answers.push({ id, outcome: failureCode ?? status });
      }
    }
  }

  /** What the product says now, of these customers, of `debtor`, and of the system accounts. */
  async books(debtor: User): Promise<Books> {
    const isUsd = ({ currency }) => currency === 'USD';
    const all = (await this.officer.all('/admin/transactions')).filter(isUsd);
    const opening = new Set(
      all.filter(({ reference }) => reference?.startsWith(OPENING_REFERENCE)).map(({ id }) => id),
    );
    const entriesAt = async (path: string) =>
      (await this.officer.all(`/admin/wallets/${path}/entries`)).filter(
        (entry) => isUsd(entry) && !opening.has(entry.transactionId),
      );
    const wallets = [...this.customers, debtor].map(async (customer) => {
      const [wallet] = await customer.all('/wallets');
      const [mayOwe, entries] = [customer === debtor, await entriesAt(wallet.id)];
      return {
        ...wallet,
        owner: customer.customerNumber,
        entries,
        mayOwe,
        openingMinor: mayOwe ? 0 : OPENING_MINOR,
      };
    });
    const { items } = (await this.officer.call('/admin/wallets/accounts')).body;
    const accounts = items
      .filter(({ name, currency }) => currency === 'USD' && name !== 'Customers')
      .map(async ({ name: owner, balance }) => {
        const openingMinor = owner === 'Settlement' ? -CUSTOMERS * OPENING_MINOR : 0;
        return {
          owner,
          balance,
          availableBalance: balance,
          openingMinor,
          mayOwe: true,
          entries: await entriesAt(`accounts/${owner}`),
        };
      });
    return {
      wallets: await Promise.all([...wallets, ...accounts]),
      transactions: all.filter(({ id }) => !opening.has(id)),
    };
  }
}
