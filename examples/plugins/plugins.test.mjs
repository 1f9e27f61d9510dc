import assert from 'node:assert/strict';
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { after, before, test } from 'node:test';
import { startProduct } from 'wallet-framework/testing';
import { list } from './list.mjs';
import { screening } from './screening.mjs';

const SECRET = randomUUID();
let product, listUrl;

before(async () => {
  await once(list.listen(0, '127.0.0.1'), 'listening');
  listUrl = `http://127.0.0.1:${list.address().port}`;
  const settings = { LIST_URL: listUrl, Idcheck__Secret: SECRET };
  product = await startProduct({ settings, split: Boolean(process.env.SPLIT) });
});
after(async () => {
  list.close();
  await product?.stop();
});

test('a listed person can neither pay nor be paid', async () => {
  const listed = await product.customer({ firstName: 'Listed', lastName: 'Person', funds: '10' });
  const [ann, bob] = [await product.customer({ funds: '10' }), await product.customer()];
  await product.officer.post('/admin/fraud/rules', { kind: 'NameScreening', minScore: 90 });
  const pay = async (from, to) => {
    const payment = { receiverCustomerNumber: to.customerNumber, amount: '1', currency: 'USD' };
    const { body } = await from.post('/transactions', payment, { 'idempotency-key': randomUUID() });
    return body.code ?? body.status;
  };

  assert.equal(await pay(listed, ann), 'fraud_declined');
  assert.equal(await pay(ann, listed), 'fraud_declined');
  assert.equal(await pay(ann, bob), 'Completed');
});

test('nonsense from the list is no verdict', async (t) => {
  const { asks } = screening(listUrl).ruleKinds[0].condition({ minScore: 90 });
  for (const answer of ['<html>', 'null', '{}', '{"score": "0"}', '{"score": -1}']) {
    const fetched = t.mock.method(globalThis, 'fetch', async () => new Response(answer));
    await assert.rejects(asks({ customer: { name: 'Ann' }, other: { name: null } }), /no score/);
    fetched.mock.restore();
  }
});

test('only a signed approval that nothing has overtaken verifies a customer', async () => {
  const customer = await product.customer();
  const begin = async () => (await customer.post('/idcheck/checks')).body.id;
  const report = async (id, outcome, secret = SECRET) => {
    const body = JSON.stringify({ id, outcome });
    const headers = { 'x-signature': createHmac('sha256', secret).update(body).digest('hex') };
    const { status } = await product.anonymous.post('/idcheck/callback', body, headers);
    return `${status} ${(await customer.get('/customers/me')).body.kycStatus}`;
  };

  const [older, rejected] = [await begin(), await begin()];
  assert.equal(await report(rejected, 'rejected'), '204 Unverified');
  assert.equal(await report(rejected, 'approved'), '204 Unverified');
  assert.equal(await report(older, 'approved'), '204 Unverified');

  const id = await begin();
  assert.equal(await report(id, 'approved', 'another secret'), '403 Unverified');
  assert.equal(await report(id, 'approved'), '204 IdentityVerified');
  for (const kycStatus of ['VideoVerified', 'Unverified']) {
    const { status } = await product.officer.put(`/customers/${customer.id}/kyc`, { kycStatus });
    assert.equal(status, 200);
    assert.equal(await report(id, 'approved'), `204 ${kycStatus}`);
  }
});
