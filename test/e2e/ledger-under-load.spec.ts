import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { type Customer, sharedProduct, tally, times } from '../harness';

const product = sharedProduct();

const minor = (amount: string) => BigInt(amount.replace('.', ''));

describe('the ledger under parallel requests', () => {
  it('completes exactly 50 of 200 transfers from a wallet that can pay for 50', async () => {
    const [sender, receiver] = await Promise.all([product.customer({ funds: '50' }), product.customer()]);

    const answers = await times(200, () => sender.pay(receiver, '1.00'));

    expect(tally(answers)).toEqual({ 201: 50, '422 insufficient_funds': 150 });
    expect([await sender.balance(), await receiver.balance()]).toEqual(['0.00', '50.00']);
  });

  it('completes every transfer of a ring that pays in both directions at once', async () => {
    const ring = await times(3, () => product.customer({ funds: '1000' }));

    const answers = await times(300, (index) =>
      ring[index % 3].pay(ring[(index + 1 + (index % 2)) % 3], '1.00'),
    );

    expect(tally(answers)).toEqual({ 201: 300 });
    for (const customer of ring) expect(await customer.balance()).toBe('1000.00');
  });

  it('moves money once for 50 requests with one idempotency key', async () => {
    const [sender, receiver] = await Promise.all([product.customer({ funds: '100' }), product.customer()]);
    const key = randomUUID();

    const answers = await times(50, () => sender.pay(receiver, '7.00').set('Idempotency-Key', key));

    expect(tally(answers)).toEqual({ 201: 50 });
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);
    expect(answers.filter(({ headers }) => headers['idempotent-replayed'] === 'true')).toHaveLength(49);
    expect([await sender.balance(), await receiver.balance()]).toEqual(['93.00', '7.00']);
  });

  it('keeps every currency at zero and every balance equal to its entries, whatever is sent', async () => {
    const currencies = { USD: 2, JPY: 0, KWD: 3 };
    const customers = await times(4, () => product.customer({ currency: 'JPY' }));
    // The last customer has no KWD wallet, so that some steps are refused for that.
    for (const customer of customers.slice(0, 3))
      await customer.post('/wallets', { currency: 'KWD' }).expect(201);
    const expected = new Map<string, bigint>();
    const move = (customer: Customer, currency: string, by: bigint) =>
      expected.set(customer.id + currency, (expected.get(customer.id + currency) ?? 0n) + by);

    const step = fc.record({
      type: fc.constantFrom('deposits', 'withdrawals', 'transfer', 'transfer'),
      from: fc.nat(3),
      to: fc.nat(3),
      currency: fc.constantFrom(...Object.keys(currencies)),
      amountMinor: fc.integer({ min: 1, max: 50_000 }),
    });
    const take = async ({ type, from, to, currency, amountMinor }) => {
      const amount = (amountMinor / 10 ** currencies[currency]).toFixed(currencies[currency]);
      const payment = {
        customerNumber: customers[from].customerNumber,
        amount,
        currency,
        reference: randomUUID(),
      };
      const { status } = await (type === 'transfer'
        ? customers[from].pay(customers[to], amount, { currency })
        : product.officer.post(`/admin/transactions/${type}`, payment));
      expect([201, 422]).toContain(status);
      if (status === 422) return;
      move(customers[from], currency, BigInt(type === 'deposits' ? amountMinor : -amountMinor));
      if (type === 'transfer') move(customers[to], currency, BigInt(amountMinor));
    };

    const holds = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 40 }), async (steps) => {
      await Promise.all(steps.map(take));
      for (const customer of customers) {
        for (const { id, currency, balance } of await customer.all('/wallets')) {
          expect(minor(balance)).toBe(expected.get(customer.id + currency) ?? 0n);
          let running = 0n;
          for (const entry of (await customer.all(`/wallets/${id}/entries`)).reverse()) {
            running += minor(entry.amount);
            expect(minor(entry.balanceAfter)).toBe(running);
          }
          expect(running).toBe(minor(balance));
        }
      }
      const totals = await product.sql(`
        select currency, sum(amount)::text as total from (
          select currency, balance_minor as amount from wallet.wallets
          union all select currency, amount_minor from wallet.system_entries
        ) as accounts group by currency having sum(amount) <> 0`);
      expect(totals).toEqual([]);
    });
    await fc.assert(holds, { seed: 20_260_131, numRuns: 15, endOnFailure: true });

    expect([...expected.values()].filter((balance) => balance > 0n).length).toBeGreaterThan(6);
  });
});
