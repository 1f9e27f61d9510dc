import { type Client, type Customer, newPerson, type Product } from '../harness';
import { namedCustomer } from '../harness/accounts';
import { answerOf, bodyOf, pairOf, payoutStep, REASON, REVIEWED_ADDRESS } from '../harness/back-office';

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

const LISTS_OF_FORMAT_2 = [
  ...['wallets/restrictions', 'webhooks', 'webhooks/audit'].map((name) => `/admin/${name}`),
  ...['Settlement', 'Fees', 'Suspense'].map((name) => `/admin/wallets/accounts/${name}/entries?currency=EUR`),
];

/** A request that creates a transaction, to be sent again later. */
export interface Sent {
  send: () => ReturnType<Client['post']>;
  answer: string;
  id: string;
}

function recorder(sent: Sent[]) {
  return async (expected: string, request: () => ReturnType<Client['post']>) => {
    const key = `key ${sent.length}`;
    const send = () => request().set('Idempotency-Key', key);
    const response = await send();
    expect(await answerOf(response)).toBe(expected);
    sent.push({ send, answer: expected, id: response.body.id ?? response.body.transactionId });
    return sent.at(-1);
  };
}

/** Fills an installation, through its API, with every kind of object of format 1 in every settled state. */
export async function fill(product: Product) {
  const { officer, admin } = product;
  const adapter = await product.service('payments-client');
  const sent: Sent[] = [];
  const create = recorder(sent);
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
    .post(`/admin/wallets/${(await payee.wallet('JPY')).id}/freeze`, { reason: 'Before the upgrade' })
    .expect(200);
  approved.answer = '201';
  rejected.answer = '422 fraud_declined';
  await admin.post(`/admin/customers/${closed.id}/close`, REASON).expect(200);
  // Format 1 records their email in each trail, as the caller.
  const acting = await namedCustomer(product, ['wf-officer']);
  await acting.put(`/customers/${payee.id}/kyc`, { kycStatus: 'IdentityVerified' }).expect(200);
  await acting.patch(`/admin/fraud/rules/${ruleId}`, { description: 'Changed again' }).expect(200);
  await acting.post('/admin/transactions/withdrawals', payment(payee, '999', 'bank 3')).expect(422);
  for (const action of ['freeze', 'unfreeze'])
    await acting.post(`/admin/wallets/${(await payee.wallet()).id}/${action}`, REASON).expect(200);
  return { sent, held, acting, payer, payee, frozen, emptied, closed, toFrozen };
}

/** Adds what format 2 brought, in EUR. The second approval's limit must be below 5,000. */
export async function fillFormat2(product: Product, sent: Sent[]) {
  const { officer, admin } = product;
  const create = recorder(sent);
  const adapter = await product.service('payments-client');
  const [owner, other] = await pairOf(product, '500', 'EUR');
  const EUR = { currency: 'EUR' };
  const staff = (path: string, body: object) => officer.post(`/admin/transactions/${path}`, body);
  const payment = (amount: string, reference: string) => ({
    customerNumber: owner.customerNumber,
    amount,
    reference,
    ...EUR,
  });
  for (const type of ['Transfer', 'Withdrawal'])
    await admin.put(`/admin/transactions/fees/${type}/EUR`, { fixed: '0.25', basisPoints: 0 }).expect(200);
  await admin.post('/admin/webhooks', { url: 'https://127.0.0.1:9/', isActive: false }).expect(201);

  const withFee = await create('201', () => owner.pay(other, '20', EUR));
  await create('201', () => staff(`${withFee.id}/reverse`, { ...REASON, amount: '5' }));
  const payOut = () => create('202', () => owner.withdraw('10', EUR));
  const [settled, failed, claimed, unclaimed] = [
    await payOut(),
    await payOut(),
    await payOut(),
    await payOut(),
  ];
  await payoutStep(adapter, 'settle', settled).expect(200);
  await payoutStep(adapter, 'fail', failed).expect(200);
  await payoutStep(adapter, 'claim', claimed).expect(200);
  await payoutStep(adapter, 'reverse', settled).expect(201);
  [settled.answer, failed.answer] = ['201', '422 payout_failed'];

  const stray = (reference: string) =>
    create('201', () =>
      adapter.post('/internal/transactions/deposits', {
        ...payment('30', reference),
        customerNumber: '12 34',
        source: 'BankA',
        onRefusal: 'Suspense',
      }),
    );
  const [assigned, inSuspense] = [await stray('stray 1'), await stray('stray 2')];
  await create('201', () =>
    staff(`${assigned.id}/assign`, { ...REASON, customerNumber: owner.customerNumber }),
  );
  // What waits counts against its officer's limit.
  const colleague = await product.userWith(['wf-officer']);
  const credit = (reference: string) =>
    create('202', () =>
      colleague.post('/admin/transactions/adjustments', {
        ...payment('5000', reference),
        ...REASON,
        direction: 'Credit',
      }),
    );
  const [rejected, waiting] = [await credit('credit 1'), await credit('credit 2')];
  await admin.post(`/admin/transactions/${rejected.id}/reject`, REASON).expect(200);
  rejected.answer = '422 rejected';

  const ask = () =>
    bodyOf(
      other.post('/payment-requests', { amount: '1', ...EUR, payerCustomerNumber: owner.customerNumber }),
      201,
    );
  const [paid, declined, request] = [await ask(), await ask(), await ask()];
  await create('201', () => owner.post(`/payment-requests/${paid.id}/pay`));
  await owner.post(`/payment-requests/${declined.id}/decline`).expect(200);

  const debtor = await product.customer({ funds: '7', ...EUR });
  const [deposit] = await debtor.all('/transactions');
  await debtor.pay(other, '6', EUR).expect(201);
  await payoutStep(adapter, 'reverse', deposit).expect(201);
  await officer.post('/admin/wallets/restrictions', { ...REASON, customerId: debtor.id }).expect(201);
  return { owner, debtor, withFee, claimed, unclaimed, inSuspense, waiting, request };
}

/** Everything that staff and these customers can read, by where it was read. */
export async function readAll({ admin }: Product, customers: Customer[], isFormat2: boolean) {
  const lists: Record<string, { id: string }[]> = {};
  const statements: Record<string, string[]> = {};
  for (const path of [...LISTS, ...(isFormat2 ? LISTS_OF_FORMAT_2 : [])]) lists[path] = await admin.all(path);
  for (const { id } of lists['/admin/wallets']) {
    const path = `/admin/wallets/${id}/entries`;
    lists[path] = await admin.all(path);
    statements[path] = (await admin.get(path).query({ format: 'csv' }).expect(200)).text.split('\r\n');
  }
  for (const customer of customers) {
    for (const path of ['/wallets', '/transactions', ...(isFormat2 ? ['/payment-requests'] : [])])
      lists[`${customer.id} ${path}`] = await customer.all(path);
  }
  return { lists, statements };
}
