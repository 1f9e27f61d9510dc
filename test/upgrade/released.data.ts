import { type Client, type Customer, newPerson, type Product } from '../harness';
import { namedCustomer } from '../harness/accounts';
import { answerOf, bodyOf, REASON, REVIEWED_ADDRESS } from '../harness/back-office';

const BLOCKED_ADDRESS = '198.51.100.201';

const RULES = [
  { kind: 'BlockedIp', action: 'Review', ipAddress: REVIEWED_ADDRESS, description: 'Review ✓' },
  { kind: 'BlockedIp', ipAddress: `${BLOCKED_ADDRESS}/32`, expiresAt: '2999-01-01' },
  { kind: 'RiskyHour', startHour: 0, endHour: 23, timeZone: 'Asia/Kolkata', isActive: false },
  { kind: 'AccountAge', minAccountAgeDays: 30, maxAmount: 5000, currency: 'USD' },
  { kind: 'KycLevel', requiredKycStatus: 'Enterprise', maxAmount: '9000', currency: 'JPY', action: 'Review' },
  { kind: 'Velocity', windowSeconds: 86_400, maxCount: 2, maxAmount: '10.500', currency: 'KWD' },
];

const LISTS = [
  ...['customers', 'wallets', 'transactions', 'fraud/rules'].map((name) => `/admin/${name}`),
  ...['customers', 'wallets', 'transactions', 'fraud'].map((area) => `/admin/${area}/audit`),
];

/** A request that creates a transaction, to be sent again later. */
export interface Sent {
  send: () => ReturnType<Client['post']>;
  answer: string;
  id: string;
}

/** Fills an installation, through its API, with every kind of object in every settled state. */
export async function fill(product: Product) {
  const { officer, admin } = product;
  const adapter = await product.service('payments-client');
  const sent: Sent[] = [];
  async function create(expected: string, request: () => ReturnType<Client['post']>) {
    const key = `key ${sent.length}`;
    const send = () => request().set('Idempotency-Key', key);
    const response = await send();
    expect(await answerOf(response)).toBe(expected);
    sent.push({ send, answer: expected, id: response.body.id ?? response.body.transactionId });
    return sent.at(-1);
  }
  const payment = ({ customerNumber }: Customer, amount, reference: string, currency = 'USD') => ({
    customerNumber,
    amount,
    currency,
    reference,
  });
  const act = (action: string, { id }) => officer.post(`/admin/transactions/${id}/${action}`, REASON);
  const setWallet = async (action: string, owner: Customer) =>
    officer.post(`/admin/wallets/${(await owner.wallet()).id}/${action}`, REASON).expect(200);

  for (const rule of RULES) await officer.post('/admin/fraud/rules', rule).expect(201);
  const [{ id: ruleId }] = await officer.all('/admin/fraud/rules');
  await officer.patch(`/admin/fraud/rules/${ruleId}`, { description: 'Changed' }).expect(200);

  const customers: Customer[] = [];
  for (const kycStatus of [
    'Unverified',
    'EmailVerified',
    'IdentityVerified',
    'VideoVerified',
    'Enterprise',
  ]) {
    const person = newPerson({
      firstName: 'Çağrı 李',
      phoneNumber: '+44 (0)20 7946 0958',
      email: `${kycStatus}@xn--mller-kva.example`,
    });
    const record = await bodyOf(product.anonymous.post('/auth/register', person), 201);
    await officer.put(`/customers/${record.id}/kyc`, { kycStatus }).expect(200);
    customers.push(await product.signIn({ ...record, password: person.password }));
  }
  const [payer, payee, frozen, emptied, closed] = customers;
  for (const currency of ['JPY', 'KWD']) {
    for (const owner of [payer, payee]) await owner.post('/wallets', { currency }).expect(201);
    await create('201', () =>
      officer.post('/admin/transactions/deposits', payment(payer, '100', currency, currency)),
    );
    await create('201', () => payer.pay(payee, '1', { currency }));
  }

  const numbers = { customerNumber: Number(payer.customerNumber) } as Customer;
  await create('201', () => officer.post('/admin/transactions/deposits', payment(numbers, 1000.5, 'bank 1')));
  const reversible = [
    await create('201', () =>
      adapter.post('/internal/transactions/deposits', payment(payer, '20', 'card 1')),
    ),
    await create('201', () => officer.post('/admin/transactions/withdrawals', payment(payer, '3', 'bank 1'))),
    await create('201', () => payer.pay(payee, '4', { description: '=1+1, "€"\n' })),
  ];
  for (const original of reversible) await create('201', () => act('reverse', original));
  await create('201', () =>
    adapter.post('/internal/transactions/withdrawals', payment(payer, '2', 'card 2')),
  );
  const toFrozen = await create('201', () => payer.pay(frozen, '5'));
  await setWallet('freeze', frozen);
  await setWallet('freeze', payee);
  await setWallet('unfreeze', payee);
  await setWallet('freeze', emptied);
  await setWallet('close', emptied);

  await create('422 wallet_frozen', () => act('reverse', toFrozen));
  await create('422 wallet_frozen', () => frozen.pay(payee, '1'));
  await create('422 wallet_closed', () => emptied.pay(payee, '1'));
  await create('422 wallet_not_found', () => payer.pay(payee, '1', { currency: 'EUR' }));
  await create('422 receiver_unavailable', () => payer.pay(frozen, '1'));
  await create('422 insufficient_funds', () => payee.pay(payer, '999'));
  await create('422 insufficient_funds', () =>
    adapter.post('/internal/transactions/withdrawals', payment(payee, '999', 'card 3')),
  );
  await create('422 wallet_frozen', () =>
    officer.post('/admin/transactions/deposits', payment(frozen, '1', 'bank 2')),
  );
  await create('422 fraud_declined', () => payer.pay(payee, '1').set('X-Forwarded-For', BLOCKED_ADDRESS));

  const inReview = () => create('202', () => payer.pay(payee, '10').set('X-Forwarded-For', REVIEWED_ADDRESS));
  const [approved, rejected, ...held] = [
    await inReview(),
    await inReview(),
    await inReview(),
    await inReview(),
  ];
  await act('approve', approved).expect(200);
  await act('reject', rejected).expect(200);
  await officer
    .post(`/admin/wallets/${(await payee.wallet('JPY')).id}/freeze`, { reason: 'By the release' })
    .expect(200);
  approved.answer = '201';
  rejected.answer = '422 fraud_declined';
  await admin.post(`/admin/customers/${closed.id}/close`, REASON).expect(200);
  // The release records their email in each trail, as the caller.
  const acting = await namedCustomer(product, ['wf-officer']);
  await acting.put(`/customers/${payee.id}/kyc`, { kycStatus: 'IdentityVerified' }).expect(200);
  await acting.patch(`/admin/fraud/rules/${ruleId}`, { description: 'Changed again' }).expect(200);
  await acting.post('/admin/transactions/withdrawals', payment(payee, '999', 'bank 3')).expect(422);
  for (const action of ['freeze', 'unfreeze'])
    await acting.post(`/admin/wallets/${(await payee.wallet()).id}/${action}`, REASON).expect(200);
  return { sent, held, acting, payer, payee, frozen, emptied, closed, toFrozen };
}

/** Everything that staff and these customers can read, by where it was read. */
export async function readAll({ admin }: Product, customers: Customer[]) {
  const lists: Record<string, { id: string }[]> = {};
  const statements: Record<string, string[]> = {};
  for (const path of LISTS) lists[path] = await admin.all(path);
  for (const { id } of lists['/admin/wallets']) {
    const path = `/admin/wallets/${id}/entries`;
    lists[path] = await admin.all(path);
    statements[path] = (await admin.get(path).query({ format: 'csv' }).expect(200)).text.split('\r\n');
  }
  for (const customer of customers) {
    for (const path of ['/wallets', '/transactions'])
      lists[`${customer.id} ${path}`] = await customer.all(path);
  }
  return { lists, statements };
}
