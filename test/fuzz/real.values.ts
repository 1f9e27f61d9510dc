import { randomUUID } from 'node:crypto';
import { type Customer, eventually, type Product, times } from '../harness';
import { type backOffice, bodyOf, idsOf, NOBODY } from '../harness/back-office';
import { allCollected } from '../harness/events';
import { RATES, rateTerms, setRate } from '../harness/exchange.desk';

const CAP = { maxAmount: '500', currency: 'USD' };
const RULES = [
  { kind: 'BlockedIp', ipAddress: '203.0.113.0/24', expiresAt: '2099-01-01T00:00:00Z' },
  { kind: 'RiskyHour', startHour: 22, endHour: 6, timeZone: 'Europe/Istanbul' },
  { kind: 'AccountAge', minAccountAgeDays: 7, ...CAP },
  { kind: 'KycLevel', requiredKycStatus: 'IdentityVerified', ...CAP },
  { kind: 'Velocity', windowSeconds: 60, maxCount: 5, ...CAP },
];

export const loginOf = ({ email, password }: { email: string; password: string }) => ({
  username: email,
  password,
});

/**
 * Makes customers, wallets, transactions and rules in several states, and returns what names them. Each role gets
 * its own, so that what one has closed or frozen does not blunt the next. `payer` has sent every transfer.
 */
export async function realValues(product: Product, office: ReturnType<typeof backOffice>) {
  const [payer, payee, ...empty] = await times(5, (index) =>
    product.customer({ funds: index < 2 ? '100000' : '' }),
  );
  const customers: Customer[] = [payer, payee, ...empty];
  const reference = randomUUID();
  const transactions = [
    await bodyOf(product.deposit(payee, '12.50', { reference }), 201),
    await bodyOf(office.withdraw(payee, '1'), 201),
    { id: (await bodyOf(payer.pay(payee, '999999'), 422)).transactionId },
    ...(await times(3, () => bodyOf(payer.pay(payee, '5'), 201))),
    ...(await times(8, () => office.inReview(payer, payee, '5'))),
    ...(await times(6, () => bodyOf(product.deposit(NOBODY, '50', { onRefusal: 'Suspense' }), 201))),
  ];
  const reportable = await times(8, () => bodyOf(payer.pay(payee, '2'), 201));
  const reports = await times(4, (index) =>
    bodyOf(payer.post(`/transactions/${reportable[index].id}/report`, { reason: 'Mistake' }), 201),
  );
  const payouts = await times(12, () => bodyOf(payer.withdraw('1'), 202));
  const ask = (by: Customer, other?: Customer) =>
    bodyOf(
      by.post('/payment-requests', {
        amount: '1',
        currency: 'USD',
        payerCustomerNumber: other?.customerNumber,
      }),
      201,
    );
  const requests = await times(16, (index) =>
    index < 5 ? ask(payee, payer) : index < 9 ? ask(payer, payee) : ask(payee),
  );
  const run = await bodyOf(product.officer.post('/admin/wallets/reconciliations'), 202);
  const restrictions = await times(2, () => bodyOf(office.restrict({ customerId: empty[0].id }), 201));
  const closed = await times(3, () => product.customer());
  for (const { id } of closed) await product.admin.post(`/admin/customers/${id}/close`).expect(200);
  const rules = await times(RULES.length, (index) => office.rule({ ...RULES[index], isActive: false }));
  const ids = {
    // First, since the fuzzer takes the first kind that a path names.
    restrictions: idsOf(restrictions),
    reports: idsOf(reports),
    reconciliations: [run.id],
    'payment-requests': idsOf(requests),
    customers: idsOf(customers),
    wallets: idsOf(await Promise.all(customers.map((customer) => customer.wallet()))),
    transactions: idsOf(transactions),
    rules: idsOf(rules),
  };
  // By the end of a path, the objects that it can succeed on.
  const inState = (status: string) => idsOf(transactions.filter((each) => each.status === status));
  const suited = {
    cancel: inState('InReview'),
    claim: idsOf(payouts),
    settle: idsOf(payouts),
    fail: idsOf(payouts),
    erase: idsOf(closed),
    report: idsOf(reportable),
  };
  // The two with funds cannot be closed. They stay unfrozen and come up often, so that money keeps moving.
  const neverFrozen = ids.wallets.slice(0, 2);
  const numbers = [payer, payee, ...customers].map(({ customerNumber }) => customerNumber);
  const fields = {
    customerNumber: numbers,
    receiverCustomerNumber: numbers,
    customerId: ids.customers.slice(2),
    walletId: ids.wallets.slice(2),
    originalTransactionId: ids.transactions,
    ruleId: ids.rules,
    source: ['BankA', 'bank-b'],
    payerCustomerNumber: numbers,
    maxFee: ['1000', 1000],
    fixed: ['0', '0.25'],
    min: [null, '0'],
    max: [null, 5],
    minAmount: ['0', '1.5'],
    callerId: ids.customers,
    subjectId: Object.values(ids).flat(),
    email: customers.map(({ email }) => email),
    q: ['Test', 'cust'],
    phoneNumber: ['+90 (555) 010-0000', null],
    currency: ['USD', 'USD', 'USD', 'usd', 'EUR', 'JPY', 'KWD'],
    amount: ['1', '12.50', 3, '0.01', '1000000000000'],
    maxAmount: ['1', '500', 1000],
    ipAddress: ['203.0.113.7', '2001:db8::1'],
    timeZone: ['UTC', 'Asia/Kathmandu'],
    from: ['2020-01-01', '2020-01-01T10:00:00+03:00'],
    to: ['2099-12-31', '2099-12-31T23:59:59.999Z'],
    completedFrom: ['2020-01-01'],
    completedTo: ['2099-12-31'],
    version: [1, 2],
    rate: ['150', 151.5, '0.000000000001'],
    marginBasisPoints: [0, 100],
    validUntil: [rateTerms('1').validUntil],
    outcome: ['Declined', 'Declined', 'Refunded'],
    at: ['2026-01-31T23:30:00Z'],
    expiresAt: ['2099-01-01T00:00:00Z'],
  };
  // The payee's login, so that nothing done to it ends the session of the customer's run.
  return {
    payer,
    real: { ids, suited, fields, neverFrozen, reference, rules: RULES, login: loginOf(payee) },
  };
}

/** By the end of a path, a currency of its own, so that no operation ends the rate that another needs. */
export async function realRates(product: Product) {
  await setRate(product, 'EUR', rateTerms('0.9', 100));
  const waiting = async (currency: string) => {
    const put = (rate: string) => product.admin.put(`${RATES}/${currency}`, rateTerms(rate));
    // An earlier run may have approved the first.
    const first = await put('1');
    const { id } = first.status === 202 ? first.body : await bodyOf(put('1000'), 202);
    return { currency: [currency], id: [id] };
  };
  return { approve: await waiting('TRY'), reject: await waiting('KWD'), '{currency}': { currency: ['JPY'] } };
}

/** One webhook with a delivery, which stays as it is, and some for the fuzzer to change and delete. */
export async function realWebhooks(product: Product, url: string) {
  await allCollected(product);
  const create = () =>
    bodyOf(product.admin.post('/admin/webhooks', { url, types: ['customer.registered'] }), 201);
  const [kept, ...spare] = idsOf(await times(25, create));
  await product.customer();
  const deliveryId = await eventually(
    async () => (await product.admin.all(`/admin/webhooks/${kept}/deliveries`))[0].id,
  );
  return { url, kept, spare, deliveryId };
}
