import { type Client, type Customer, eventually, ownProduct, type Product } from '../../harness';
import { answerOf, bodyOf, payoutStep, REASON } from '../../harness/back-office';
import { ACCOUNT_TERMS, BankDesk, topUp } from '../../harness/bank.desk';

let own: Awaited<ReturnType<typeof ownProduct>>;
let product: Product;
let bank: BankDesk;
let customer: Customer;
let officer: Client;

const decide = (by: Client, path: string, decision = 'approve') =>
  by.post(`/admin/${path}/${decision}`, REASON);

beforeAll(async () => {
  own = await ownProduct('split', { Banking__Enabled: 'true', Transaction__SecondApprovalAbove: 'EUR:100' });
  product = own.product;
});
beforeEach(async () => {
  [customer, officer] = await Promise.all([
    product.customer({ currency: 'EUR' }),
    product.userWith(['wf-officer']),
  ]);
});
afterAll(() => own.sandbox.stop());

describe('with the bank module in a process of its own, one person alone', () => {
  it('cannot choose where customers send their money', async () => {
    const { id } = await bodyOf(product.admin.post('/admin/bank/accounts', ACCOUNT_TERMS), 202);
    const path = `bank/accounts/${id}`;
    bank = new BankDesk(product, id);
    const shown = async () => (await customer.get('/bank/top-up?currency=EUR')).body.iban;
    await (await product.userWith(['wf-admin'])).patch(`/admin/${path}`, { name: 'Renamed' }).expect(202);

    expect([
      await answerOf(decide(product.admin, path)),
      await answerOf(bank.upload()),
      await shown(),
    ]).toEqual(['403 second_approver_needed', '409 bank_account_not_active', undefined]);
    await decide(officer, path).expect(200);
    const changed = await bodyOf(
      product.admin.patch(`/admin/${path}`, { iban: 'NL91ABNA0417164300', name: 'At once' }),
      202,
    );
    expect([changed.name, await answerOf(decide(product.admin, path)), await shown()]).toEqual([
      'At once',
      '403 second_approver_needed',
      ACCOUNT_TERMS.iban,
    ]);
    expect(await answerOf(officer.post(`/admin/${path}/approve`, { version: changed.version - 1 }))).toBe(
      '409 changed_meanwhile',
    );
    expect(await bodyOf(decide(officer, path, 'reject'))).toMatchObject({
      status: 'Active',
      waitingChange: null,
    });
    expect(
      await answerOf(
        product.admin.post('/admin/bank/accounts', { ...ACCOUNT_TERMS, iban: 'NL91ABNA0417164300' }),
      ),
    ).toBe('409 bank_account_conflict');
  });

  it('has one limit for files, lines and deposits', async () => {
    bank.movements.push(topUp(customer, '60.00'), { amount: '45.00' });
    const [, line] = await bank.linesOf(await bodyOf(bank.upload(undefined, officer), 201));
    const booked = await bodyOf(
      bank.act('book', line, { as: 'Deposit', customerNumber: customer.customerNumber }, officer),
      202,
    );
    expect((await bank.report()).unexplained).toBe('0.00');
    await decide(product.officer, `transactions/${booked.transactionIds[0]}`, 'reject').expect(200);
    expect(await bank.line(line)).toMatchObject({ status: 'Open', isBusy: false, failureCode: 'rejected' });

    const before = await bank.report();
    bank.movements.push(topUp(customer, '40.01'));
    const waiting = await bodyOf(bank.upload(undefined, officer), 202);
    expect([
      await answerOf(bank.upload()),
      await answerOf(decide(officer, `bank/statements/${waiting.id}`)),
    ]).toEqual(['409 statement_waits', '403 second_approver_needed']);
    expect([(await bank.report()).bank, await customer.balance('EUR')]).toEqual([before.bank, '60.00']);
    await decide(product.officer, `bank/statements/${waiting.id}`).expect(200);
    await bank.until(waiting, 'Booked');
    expect(await customer.balance('EUR')).toBe('100.01');
  });

  it("cannot book their own top-up, and a service's statement waits for an officer", async () => {
    const both = await product.customer({ currency: 'EUR', roles: ['wf-officer'] });
    bank.movements.push(topUp(both, '1.00'));
    const waiting = await bodyOf(
      bank.upload(undefined, await product.service('payments-client'), 'internal'),
      202,
    );
    await decide(both, `bank/statements/${waiting.id}`).expect(200);
    const [line] = await bank.linesOf(waiting);
    const deposit = { as: 'Deposit', customerNumber: both.customerNumber };

    expect([line.failureCode, await answerOf(bank.act('book', line, deposit, both))]).toEqual([
      'own_account',
      '403 own_account',
    ]);
    await bank.act('book', line, deposit, officer).expect(200);
  });

  it('cannot void a statement', async () => {
    const [{ statementId: id }] = await bank.move(topUp(customer, '2.00'));
    await decide(officer, `bank/statements/${id}`, 'void').expect(202);

    expect([
      await answerOf(decide(officer, `bank/statements/${id}`)),
      await answerOf(decide(officer, `bank/statements/${id}`, 'void')),
    ]).toEqual(['403 second_approver_needed', '409 statement_waits']);
    expect(await answerOf(product.officer.post(`/admin/bank/statements/${id}/approve`, { version: 1 }))).toBe(
      '409 changed_meanwhile',
    );
    await decide(product.officer, `bank/statements/${id}`).expect(200);
    await bank.until({ id }, 'Voided');
    bank.movements.pop();
    expect(await customer.balance('EUR')).toBe('0.00');
    expect(
      (await product.officer.get(`/admin/bank/statements/${id}/file`).expect(200)).body.toString(),
    ).toContain('>2.00<');
    const trail = await product.admin.all('/admin/bank/audit', { subjectId: id });
    expect(trail.map(({ action }) => action.split('.')[1])).toEqual([
      'download',
      'void',
      'request_void',
      'upload',
    ]);
  });

  it('cannot give back a payout whose file has been fetched', async () => {
    await bank.move(topUp(customer, '3.00'));
    const payout = await bodyOf(
      customer.withdraw('3.00', { currency: 'EUR', destination: 'NL91ABNA0417164300' }),
      202,
    );
    const file = await bodyOf(officer.post('/admin/bank/payout-files', { accountId: bank.accountId }), 201);
    await officer.get(`/admin/bank/payout-files/${file.id}/file`).expect(200);
    const fail = () => payoutStep(product.admin, 'fail', payout, { failureReason: 'No such account' });

    expect([(await bodyOf(fail(), 202)).status, (await bodyOf(fail(), 202)).status]).toEqual([
      'Processing',
      'Processing',
    ]);
    expect(await answerOf(decide(product.admin, `transactions/${payout.id}`))).toBe(
      '403 second_approver_needed',
    );
    expect(await bodyOf(decide(officer, `transactions/${payout.id}`))).toMatchObject({
      status: 'Failed',
      failureReason: 'No such account',
    });
    await eventually(async () => expect((await customer.wallet('EUR')).availableBalance).toBe('3.00'));
  });
});
