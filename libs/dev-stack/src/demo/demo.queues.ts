import { randomUUID } from 'node:crypto';
import { pollUntil } from '../host/condition.poller';
import { type Customer, type DemoClient, FOR_THE_DEMO, say, type Transaction } from './demo.client';

const RULES = 'admin/fraud/rules';
const REVIEW_RULE = { kind: 'KycLevel', action: 'Review', requiredKycStatus: 'IdentityVerified' };
const REVIEWED_ABOVE = 40;
/** A change of the rules reaches every replica within a second. */
const RULE_APPLIES = { timeoutMs: 5_000, intervalMs: 1_100 };

export interface Scene {
  demo: DemoClient;
  /** The officer's token. */
  officer: string;
  sender: Customer;
  receiver: Customer;
  currency: string;
}

type Rule = { id: string; isActive: boolean } & Record<string, unknown>;

/** Leaves something in each queue of the console, and a request in the sender's app. */
export async function fillQueues(scene: Scene, transfer: Transaction): Promise<void> {
  await leaveReview(scene);
  await leaveSecondApproval(scene);
  await leavePayout(scene);
  await leaveSuspense(scene);
  await leaveReport(scene, transfer);
  await leaveRequest(scene);
}

async function leaveReview(scene: Scene): Promise<void> {
  const { demo, officer, sender, receiver, currency } = scene;
  const payment = { amount: '50', currency };
  const isHeld = async (): Promise<boolean> => {
    const check = { token: officer, body: { ...payment, customerNumber: sender.customerNumber } };
    return (await demo.expect<{ verdict: string }>(200, 'frauds/checks', check)).body.verdict === 'Review';
  };
  await withReviewRule(scene, async () => {
    await pollUntil(isHeld, RULE_APPLIES);
    const { body } = await demo.expect<Transaction>(202, 'transactions', {
      token: sender.token,
      headers: { 'idempotency-key': randomUUID() },
      body: { ...payment, receiverCustomerNumber: receiver.customerNumber, description: 'Concert tickets' },
    });
    say('Review', `a fraud rule holds a transfer of ${body.amount} ${currency}: ${body.status}`);
  });
}

/** The rule judges everyone, so it is active only meanwhile. The next demo uses the same one again. */
async function withReviewRule(
  { demo, officer: token, currency }: Scene,
  work: () => Promise<void>,
): Promise<void> {
  const terms = { ...REVIEW_RULE, currency };
  const isOurs = (rule: Rule): boolean =>
    Number(rule.maxAmount) === REVIEWED_ABOVE &&
    String(rule.appliesTo) === 'Transfer,Withdrawal' &&
    Object.entries(terms).every(([key, value]) => rule[key] === value);
  const known = (await demo.expect<{ items: Rule[] }>(200, `${RULES}?limit=100`, { token })).body.items.find(
    isOurs,
  );
  if (known?.isActive) return work();

  const body = { ...terms, maxAmount: String(REVIEWED_ABOVE) };
  const { id } = known ?? (await demo.expect<Rule>(201, RULES, { token, body })).body;
  const turn = (isActive: boolean): Promise<unknown> =>
    demo.expect(200, `${RULES}/${id}`, {
      token,
      method: 'PATCH',
      body: { isActive, ...FOR_THE_DEMO },
    });
  if (known) await turn(true);
  await work().finally(() => turn(false));
}

async function leaveSecondApproval({ demo, officer, receiver, currency }: Scene): Promise<void> {
  const { status, body } = await demo.expect<Transaction>([201, 202], 'admin/transactions/adjustments', {
    token: officer,
    body: {
      customerNumber: receiver.customerNumber,
      direction: 'Debit',
      amount: '5',
      currency,
      reference: randomUUID(),
      reason: 'A bonus was paid twice',
      force: true,
    },
  });
  const outcome = status === 202 ? 'it waits for a colleague' : 'done, since the second approval is off';
  say('Approval', `the officer forces a debit of ${body.amount} ${currency}: ${outcome}`);
}

async function leavePayout({ demo, sender, currency }: Scene): Promise<void> {
  const { status, body } = await demo.expect<Transaction>([201, 202, 403], 'transactions/withdrawals', {
    token: sender.token,
    headers: { 'idempotency-key': randomUUID() },
    body: { amount: '10', currency, destination: 'DE89370400440532013000' },
  });
  if (status === 403) say('Payout', `none: ${body.detail ?? ''}`);
  else say('Payout', `the sender withdraws ${body.amount} ${currency}: ${body.status}`);
}

async function leaveSuspense({ demo, officer, sender, currency }: Scene): Promise<void> {
  const { amount } = await demo.deposit(officer, {
    customerNumber: sender.customerNumber.slice(0, -1),
    amount: '30',
    currency,
    description: 'From Demo sender',
    onRefusal: 'Suspense',
  });
  say('Suspense', `${amount} ${currency} arrive for the sender's number, with its last digit missing`);
}

async function leaveReport({ demo, sender, currency }: Scene, { id, amount }: Transaction): Promise<void> {
  const { body } = await demo.expect<{ status: string }>(201, `transactions/${id}/report`, {
    token: sender.token,
    body: { reason: 'Mistake', description: 'I meant to pay someone else' },
  });
  say('Report', `the sender reports the transfer of ${amount} ${currency} as a mistake: ${body.status}`);
}

async function leaveRequest({ demo, sender, receiver, currency }: Scene): Promise<void> {
  const { body } = await demo.expect<Transaction>(201, 'payment-requests', {
    token: receiver.token,
    body: { payerCustomerNumber: sender.customerNumber, amount: '8', currency, description: 'Lunch' },
  });
  say('Request', `the receiver asks the sender for ${body.amount} ${currency}: ${body.status}`);
}
