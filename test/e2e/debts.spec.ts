import { type Client, eventually, sharedProduct } from '../harness';
import { answerOf, backOffice, bodyOf, idsOf, minorOf, payoutStep } from '../harness/back-office';
import { readMetrics } from '../harness/metrics.reader';

const product = sharedProduct();
const office = backOffice(() => product);

let adapter: Client;
beforeAll(async () => {
  adapter = await product.service('payments-client');
});

async function withDeposit(amount: string) {
  const customer = await product.customer();
  return { customer, deposit: await bodyOf(product.deposit(customer, amount), 201) };
}

describe('a customer in debt', () => {
  it('is not paid out what the bank has charged back, until the debt is paid', async () => {
    const { customer, deposit } = await withDeposit('100');
    const payout = await bodyOf(customer.withdraw('100'), 202);
    await payoutStep(adapter, 'reverse', deposit).expect(201);

    for (const claimer of [adapter, product.officer])
      expect(await answerOf(payoutStep(claimer, 'claim', payout))).toBe('409 customer_in_debt');

    await product.deposit(customer, '100').expect(201);
    await payoutStep(adapter, 'claim', payout).expect(200);
  });

  it('keeps a payout that was claimed before, which the bank may have paid', async () => {
    const { customer, deposit } = await withDeposit('100');
    const payout = await bodyOf(customer.withdraw('100'), 202);
    await payoutStep(adapter, 'claim', payout).expect(200);
    await payoutStep(adapter, 'reverse', deposit).expect(201);

    await payoutStep(adapter, 'claim', payout).expect(200);
    await payoutStep(adapter, 'settle', payout).expect(200);

    expect(await customer.balance()).toBe('-100.00');
  });

  it('withdraws nothing in another currency, also not through staff or after a review', async () => {
    const customer = await product.customer({ currency: 'EUR', funds: '100' });
    const { id } = await office.rule({ kind: 'RiskyHour', action: 'Review', startHour: 0, endHour: 23 });
    const inReview = await bodyOf(customer.withdraw('10', { currency: 'EUR' }), 202);
    await office.changeRule(id, { isActive: false }).expect(200);
    await office.adjust(customer, '-100', { force: true }).expect(201);

    const answers = [
      await answerOf(customer.withdraw('90', { currency: 'EUR' })),
      await answerOf(office.withdraw(customer, '90', { currency: 'EUR' })),
      await answerOf(office.act('approve', inReview)),
    ];

    expect(answers).toEqual(Array(3).fill('422 customer_in_debt'));
    const quote = customer.post('/transactions/quote', { type: 'Withdrawal', amount: '1', currency: 'EUR' });
    expect((await bodyOf(quote)).maxAmount).toBe('0.00');
    expect((await customer.wallet('EUR')).availableBalance).toBe('100.00');
  });

  it('is listed, and counted apart from what customers are owed', async () => {
    const [debtor, other] = await Promise.all([product.customer(), product.customer({ funds: '5' })]);
    const customersLine = async (query = {}) => {
      const { items } = await bodyOf(product.support.get('/admin/wallets/accounts').query(query));
      const line = items.find(({ name, currency }) => name === 'Customers' && currency === 'USD');
      return [line.balance, line.owed, line.debts].map(minorOf);
    };
    const [balance, owed, debts] = await customersLine();

    const { completedAt } = await bodyOf(office.adjust(debtor, '-89.24', { force: true }), 201);

    const due = [balance - 89_24n, owed, debts + 89_24n];
    expect([await customersLine(), await customersLine({ at: completedAt }), owed - debts]).toEqual([
      due,
      due,
      balance,
    ]);
    const listed = idsOf(await product.support.all('/admin/wallets', { inDebt: true }));
    expect([listed.includes((await debtor.wallet()).id), listed.includes((await other.wallet()).id)]).toEqual(
      [true, false],
    );
    await eventually(async () => {
      const sample = (await readMetrics(product)).find(
        ({ name, labels }) => name === 'wallet_debts' && labels.currency === 'USD',
      );
      expect(Math.round(sample.value * 100)).toBe(Number(due[2]));
    }, 60_000);
  });
});
