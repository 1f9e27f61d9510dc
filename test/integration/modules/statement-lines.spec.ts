import { randomUUID } from 'node:crypto';
import { type Client, type Customer, eventually, ownProduct, type Product, times } from '../../harness';
import { answerOf, backOffice, bodyOf, minorOf, payoutStep, REASON } from '../../harness/back-office';
import { ACCOUNT_TERMS, BankDesk, bankId, dayAgo, topUp } from '../../harness/bank.desk';
import { exchange, rateTerms, setRate } from '../../harness/exchange.desk';

let own: Awaited<ReturnType<typeof ownProduct>>;
let product: Product;
let bank: BankDesk;
let adapter: Client;
let customer: Customer;
const office = backOffice(() => product);
const TO = { name: 'Zoë & Co', iban: 'nl91 abna 0417 1643 00' };

beforeAll(async () => {
  own = await ownProduct('monolith', { Banking__Enabled: 'true' });
  product = own.product;
  adapter = await product.service('payments-client');
  bank = new BankDesk(
    product,
    (await bodyOf(product.admin.post('/admin/bank/accounts', ACCOUNT_TERMS), 201)).id,
  );
});
beforeEach(async () => {
  customer = await product.customer({ currency: 'EUR' });
});
afterEach(async () => expect((await bank.report()).unexplained).toBe('0.00'));
afterAll(() => own.sandbox.stop());

const funds = () => customer.balance('EUR');
const said = (lines) => lines.map(({ status, openBecause }) => openBecause ?? status);
const report = (amount: string, reference: string, { customerNumber } = customer) =>
  adapter.post('/internal/transactions/deposits', { customerNumber, amount, currency: 'EUR', reference });
const withdraw = (amount: string, more: object = { destination: undefined, account: TO }) =>
  bodyOf(customer.withdraw(amount, { currency: 'EUR', ...more }), 202);
const makeFile = () => product.officer.post('/admin/bank/payout-files', { accountId: bank.accountId });
const fetchFile = async ({ id }) =>
  String((await product.officer.get(`/admin/bank/payout-files/${id}/file`).buffer().expect(200)).text);

describe('a credit', () => {
  it('with a reference is a deposit that opens the wallet, names its payer to staff alone, and is booked once', async () => {
    const newcomer = await product.customer();
    const { reference } = await bodyOf(newcomer.get('/bank/top-up?currency=eur'));
    const lines = await bank.move(
      ...Array(2).fill({ amount: '10.01', text: `Secret words ${reference.toLowerCase()}` }),
    );

    expect([said(lines), await newcomer.balance('EUR')]).toEqual([['Booked', 'Booked'], '20.02']);
    const deposit = await office.transaction({ id: lines[0].transactionIds[0] });
    expect(deposit).toMatchObject({
      reference: lines[0].id,
      bankLineId: lines[0].id,
      payerName: 'A Payer',
      description: null,
    });
    expect(
      JSON.stringify([await newcomer.all('/transactions'), await office.trail('transactions', deposit.id)]),
    ).not.toMatch(/Payer|Secret/);
    expect(await bodyOf(bank.upload(), 201)).toMatchObject({ lines: bank.movements.length, newLines: 0 });
    await newcomer.get('/bank/top-up?currency=USD').expect(404);
  });

  it('waits for a person with a bare number or two references, and goes to Suspense if the wallet is frozen', async () => {
    const other = await product.customer({ currency: 'EUR' });
    await office.restrict({ customerId: other.id }).expect(201);
    const before = await bank.report();
    const lines = await bank.move(
      { amount: '11.01', text: `for ${customer.customerNumber}` },
      { amount: '11.02', text: topUp(customer, '').text + topUp(other, '').text },
      topUp(other, '11.03'),
    );

    expect(said(lines)).toEqual(['no_reference', 'several_references', 'Booked']);
    expect(lines[0].suggestion.customerNumber).toBe(customer.customerNumber);
    expect((await office.transaction({ id: lines[2].transactionIds[0] })).suspenseReason).toBe(
      'wallet_frozen',
    );
    const after = await bank.report();
    expect([minorOf(after.owed) - minorOf(before.owed), after.surplus]).toEqual([3306n, before.surplus]);

    expect(
      await answerOf(bank.act('book', lines[0], { as: 'Deposit', customerNumber: other.customerNumber })),
    ).toBe('422 booking_refused');
    expect(await bank.line(lines[0])).toMatchObject({ status: 'Open', failureCode: 'wallet_frozen' });
    const answers = await times(3, () =>
      answerOf(bank.act('book', lines[0], { as: 'Deposit', customerNumber: customer.customerNumber })),
    );
    expect([answers.sort(), await funds()]).toEqual([
      ['200', '409 line_not_open', '409 line_not_open'],
      '11.01',
    ]);
  });

  it('is the same payment as what an adapter reports, before, after or at the same time', async () => {
    const references = Array.from({ length: 12 }, () => randomUUID());
    await report('12.00', references[0]).expect(201);
    const [before, after] = await bank.move(
      topUp(customer, '12.00', { reference: references[0] }),
      topUp(customer, '12.01', { reference: references[1] }),
    );
    const replay = await report('12.01', references[1]).expect(201).expect('idempotent-replayed', 'true');
    expect([said([before, after]), replay.body.id]).toEqual([['Matched', 'Booked'], after.transactionIds[0]]);

    const racing = references
      .slice(2)
      .map((reference, index) => topUp(customer, `1.0${index}`, { reference }));
    const [lines] = await Promise.all([
      bank.move(...racing),
      (async () => {
        for (const [index, { amount }] of racing.entries())
          await report(amount, references[index + 2]).expect(201);
      })(),
    ]);
    expect([said(lines).filter((word) => word !== 'Booked' && word !== 'Matched'), await funds()]).toEqual([
      [],
      '34.46',
    ]);
  });

  it('cannot be booked by hand once an adapter has reported it', async () => {
    const [line] = await bank.move({ amount: '12.50', reference: 'R-1250' });
    await report('12.50', 'r-1250').expect(201);

    expect(
      await answerOf(bank.act('book', line, { as: 'Deposit', customerNumber: customer.customerNumber })),
    ).toBe('409 possible_duplicate');
  });

  it("is not booked beside an officer's deposit, nor that beside it", async () => {
    const recorded = await bodyOf(product.deposit(customer, '13.00', { currency: 'EUR' }), 201);
    const before = await bank.report();
    const [line, other] = await bank.move(topUp(customer, '13.00'), topUp(customer, '13.01'));

    expect([said([line, other]), line.suggestion.candidates[0].transactionId]).toEqual([
      ['possible_duplicate', 'Booked'],
      recorded.id,
    ]);
    expect(minorOf((await bank.report()).owed) - minorOf(before.owed)).toBe(1301n);
    expect(await answerOf(product.deposit(customer, '13.01', { currency: 'EUR' }))).toBe(
      '409 possible_duplicate',
    );
    expect((await bodyOf(bank.act('match', line, { transactionIds: [recorded.id] }))).status).toBe('Matched');
    expect((await bodyOf(bank.act('unmatch', line, {}))).openBecause).toBe('reopened');
    expect(await funds()).toBe('26.01');
    await product.deposit(customer, '13.01', { currency: 'EUR', confirmDuplicate: true }).expect(201);
  });

  it('opens again once staff have reversed its deposit, and can then go to the right customer', async () => {
    const [line] = await bank.move(topUp(await product.customer(), '14.00'));
    const before = await bank.report();
    await office.reverse({ id: line.transactionIds[0] }).expect(201);

    expect(await bank.line(line)).toMatchObject({ status: 'Open', rest: '14.00', transactionIds: [] });
    expect((await bank.report()).onlyInBooks).toEqual(before.onlyInBooks);
    await bank.act('book', line, { as: 'Deposit', customerNumber: customer.customerNumber }).expect(200);
    expect(await funds()).toBe('14.00');
  });

  it("from an acquirer is matched to its source's deposits, with its charges as own funds", async () => {
    for (const amount of ['15.00', '16.00'])
      await product.deposit(customer, amount, { currency: 'EUR', source: 'BankA' }).expect(201);
    const [line] = await bank.move({ amount: '30.50' });
    const period = { source: 'banka', from: dayAgo(1), to: dayAgo(-1) };
    const ownFunds = async () => (await office.books('EUR')).OwnFunds;
    const before = await ownFunds();

    expect((await bank.act('match', line, period).expect(422)).body).toMatchObject({
      code: 'sum_differs',
      sum: '31.00',
      rest: '-0.50',
    });
    expect((await bodyOf(bank.act('match', line, { ...period, rest: 'OwnFunds' }))).status).toBe('Matched');
    expect((await ownFunds()) - before).toBe(-50n);
    expect(await bodyOf(bank.act('unmatch', line, {}))).toMatchObject({ rest: '30.50', transactionIds: [] });
    expect(await ownFunds()).toBe(before);
  });
});

describe('a payout', () => {
  beforeEach(() => bank.move(topUp(customer, '100.00')));

  it('is in one file, which leaves out what cannot or must not be paid, and is settled, returned or suspected by its lines', async () => {
    const [named, bare, failed] = [
      await withdraw('21.00'),
      await withdraw('22.00', { destination: 'DE89 3704 0044 0532 0130 00' }),
      await withdraw('23.00'),
    ];
    const other = await withdraw('24.00', {});
    const answers = await times(3, makeFile);
    const file = answers.find(({ status }) => status === 201).body;

    expect(named).toMatchObject({ destination: 'NL91ABNA0417164300', account: { name: TO.name, bic: null } });
    expect([answers.map(({ status }) => status).sort(), file.transactionIds]).toEqual([
      [201, 409, 409],
      [named.id, bare.id, failed.id],
    ]);
    expect(await answerOf(payoutStep(adapter, 'claim', named))).toBe('409 already_claimed');
    await payoutStep(product.officer, 'fail', failed).expect(200);
    const text = await fetchFile(file);
    expect([...text.matchAll(/<Cdtr><Nm>(.*?)</g)].map(([, name]) => name)).toEqual([
      'Zoe + Co',
      'Test Customer',
    ]);
    expect(await fetchFile(file)).toBe(text);

    const lines = await bank.move(
      { amount: '21.00', endToEndId: bankId(named), isReturn: true },
      { amount: '-21.00', endToEndId: bankId(named) },
      { amount: '-22.00', text: `Withdrawal ${bankId(bare).replace(/.{20}/, '$& ')}` },
      { amount: '-22.00', endToEndId: bankId(bare) },
    );
    expect([said(lines), await funds()]).toEqual([['Booked', 'Booked', 'Booked', 'suspect_debit'], '78.00']);
    await payoutStep(product.officer, 'fail', other).expect(200);
  });

  it("is settled with its file's total once the one that the bank rejected has failed", async () => {
    const [paid, rejected] = [await withdraw('31.00'), await withdraw('32.00')];
    const file = await bodyOf(makeFile(), 201);
    await fetchFile(file);
    const [line] = await bank.move({ amount: '-31.00', batchId: bankId(file) });
    expect(line.openBecause).toBe('suspect_debit');

    expect(await answerOf(payoutStep(product.officer, 'fail', rejected))).toBe('400 failureReason');
    await payoutStep(product.officer, 'fail', rejected, { failureReason: 'No such account' }).expect(200);
    await eventually(async () =>
      expect(await bank.line(line)).toMatchObject({ status: 'Booked', transactionIds: [paid.id] }),
    );
    expect(await funds()).toBe('69.00');
  });

  it('that failed leaves a rest of a whole debit, which its credit ends', async () => {
    const rejected = (await times(2, (index) => withdraw(`4${index}.00`)))[1];
    const file = await bodyOf(makeFile(), 201);
    await fetchFile(file);
    await payoutStep(product.officer, 'fail', rejected, { failureReason: 'No such account' }).expect(200);
    const [debit, credit] = await bank.move(
      { amount: '-81.00', batchId: bankId(file) },
      { amount: '41.00', endToEndId: bankId(rejected), isReturn: true },
    );

    expect([said([debit, credit]), debit.rest]).toEqual([['rest', 'unknown_return'], '-41.00']);
    await bank.act('match', credit, { lineIds: [debit.id] }).expect(200);
    expect([(await bank.line(debit)).rest, await funds()]).toEqual(['0.00', '60.00']);
  });
});

describe('a statement', () => {
  it('that does not add up stores nothing, and a dry run stores nothing either', async () => {
    const before = await product.support.all('/admin/bank/statements');
    const refused = await bank.upload(bank.file([topUp(customer, '1.00')])).expect(422);
    const foreseen = await bodyOf(
      bank
        .upload(bank.file([...bank.movements, topUp(customer, '51.00'), { amount: '-0.51' }]))
        .query({ dryRun: true }),
    );

    expect(refused.body).toMatchObject({ code: 'statement_does_not_add_up', closingBalance: '1.00' });
    expect(foreseen).toMatchObject({
      id: null,
      newLines: 2,
      topUps: '51.00',
      outcome: { booked: 1, open: 1 },
    });
    expect(await product.support.all('/admin/bank/statements')).toEqual(before);
  });

  it('in CSV that is uploaded to two accounts credits once', async () => {
    const lines = [];
    for (const accountNumber of ['1', '2']) {
      const csv = { date: 'D', amount: 'A', texts: ['T'], balance: 'B' };
      const terms = { ...ACCOUNT_TERMS, iban: null, accountNumber, takesTopUps: false, paysOut: false, csv };
      const desk = new BankDesk(
        product,
        (await bodyOf(product.admin.post('/admin/bank/accounts', terms), 201)).id,
      );
      lines.push(
        ...(await desk.linesOf(
          await bodyOf(desk.upload(`D,A,T,B\n${dayAgo(1)},77.00,${topUp(customer, '').text},77.00`), 201),
        )),
      );
    }

    expect([said(lines), await funds()]).toEqual([['Booked', 'possible_duplicate'], '77.00']);
  });

  it('that is voided gives back all that it booked, and the right one books as if it had never been', async () => {
    await bank.move(topUp(customer, '100.00'));
    const payout = await withdraw('61.00');
    await fetchFile(await bodyOf(makeFile(), 201));
    const paid = [
      { amount: '-61.00', endToEndId: bankId(payout) },
      { amount: '61.00', endToEndId: bankId(payout), isReturn: true },
    ];
    const [{ id: earlierId }] = await product.support.all('/admin/bank/statements', {
      accountId: bank.accountId,
    });
    const wrong = await bodyOf(
      bank.upload(
        bank.file([
          ...bank.movements,
          ...paid,
          topUp(customer, '62.00'),
          topUp(customer, '64.00'),
          { amount: '-63.00' },
          { amount: '-4.00' },
        ]),
      ),
      201,
    );
    const lines = await bank.linesOf(wrong);
    await bank.act('book', lines[4], { as: 'OwnFunds' }).expect(200);
    await bank
      .act('book', lines[5], { as: 'Reversal', transactionId: lines[3].transactionIds[0] })
      .expect(200);
    await customer.pay(await product.customer({ currency: 'EUR' }), '200', { currency: 'EUR' }).expect(201);
    const before = await bank.report();

    expect(await answerOf(product.officer.post(`/admin/bank/statements/${earlierId}/void`, REASON))).toBe(
      '409 not_voidable',
    );
    await product.officer.post(`/admin/bank/statements/${wrong.id}/void`, REASON).expect(200);
    await bank.until(wrong, 'Voided');
    const after = await bank.report();
    expect([await funds(), after.debts, after.onlyInBooks.count - before.onlyInBooks.count]).toEqual([
      '-161.00',
      '161.00',
      1,
    ]);
    expect([said(await bank.move(...paid)), await funds()]).toEqual([['Matched', 'Booked'], '-100.00']);
    await product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] });
  });
});

describe('the report', () => {
  it('leaves nothing unexplained while money moves, and shows damage', async () => {
    const [, unexplained] = await Promise.all([
      times(30, () => report('0.07', randomUUID()).expect(201)),
      times(6, async () => (await bank.report()).unexplained),
    ]);
    expect(new Set(unexplained)).toEqual(new Set(['0.00']));

    const damage = (sign: string) =>
      product.sql(
        `update bank.statements set closing_minor = closing_minor ${sign} 5 where account_id = $1`,
        [bank.accountId],
      );
    await damage('+');
    expect((await bank.report()).unexplained).toBe('0.05');
    await damage('-');
  });

  it('shows what customers have bought as a shortfall, until it is bought at the bank too', async () => {
    await setRate(product, 'EUR', rateTerms('0.9', 100));
    await product.deposit(customer, '100').expect(201);
    const before = await bank.report();
    const changes = async () => {
      const now = await bank.report();
      expect(now.unexplained).toBe('0.00');
      return ['exchange', 'owed', 'surplus'].map((name) => minorOf(now[name]) - minorOf(before[name]));
    };

    await exchange(customer, { amount: '100' });
    expect(await changes()).toEqual([-8_910n, 8_910n, -8_910n]);

    const { body: sale } = await exchange(customer, { currency: 'EUR', toCurrency: 'USD', amount: '9.10' });
    expect(await changes()).toEqual([-8_000n, 8_000n, -8_000n]);

    await office.reverse(sale).expect(201);
    const [line] = await bank.move({ amount: '89.10' });
    await bank.act('book', line, { as: 'OwnFunds' }).expect(200);
    expect(await changes()).toEqual([-8_910n, 8_910n, 0n]);
  });

  it('starts with one item for what differed at the opening, which a match to an earlier transaction adjusts', async () => {
    const earlier = await bodyOf(
      product.deposit(await product.customer({ currency: 'TRY' }), '70.00', { currency: 'TRY' }),
      201,
    );
    await bank.report();
    await product.sql('update bank.movements set day = $1 where id = $2', [dayAgo(9), earlier.id]);
    const csv = { date: 'Date', amount: 'Amount', texts: ['Text'] };
    const terms = {
      ...ACCOUNT_TERMS,
      currency: 'TRY',
      iban: null,
      accountNumber: '123-4',
      paysOut: false,
      openingBalance: '5',
      csv,
    };
    const { id } = await bodyOf(product.admin.post('/admin/bank/accounts', terms), 201);
    const now = () => bodyOf(product.support.get('/admin/bank/report?currency=TRY'));
    expect(await now()).toMatchObject({
      bank: '5.00',
      books: '70.00',
      onlyAtBank: { total: '-65.00' },
      onlyInBooks: { count: 0 },
      unexplained: '0.00',
      surplus: '-65.00',
    });

    const upload = new BankDesk(product, id)
      .upload(`Date;Amount;Text\n${dayAgo(1)};70,00;=late\n`)
      .query({ closingBalance: '75', closingDate: dayAgo(1) });
    const [line] = await bank.linesOf(await bodyOf(upload, 201));
    await bank.act('match', line, { transactionIds: [earlier.id] }).expect(200);
    const [opening] = (await now()).onlyAtBank.items;
    expect(opening).toMatchObject({ type: 'Opening', amount: '5.00' });
    await bank.act('book', opening, { as: 'OwnFunds' }).expect(200);

    const signed = await bodyOf(
      product.officer.post('/admin/bank/reports', { currency: 'TRY', note: 'Done' }),
      201,
    );
    expect(signed).toMatchObject({
      bank: '75.00',
      books: '75.00',
      owed: '70.00',
      surplus: '5.00',
      unexplained: '0.00',
    });
    expect(
      (await product.support.get('/admin/bank/report?currency=TRY&format=csv').expect(200)).text,
    ).toContain('surplus,5.00,TRY');
    await expect(product.sql('delete from bank.reports')).rejects.toThrow('append-only');
    expect(await answerOf(product.admin.patch(`/admin/bank/accounts/${id}`, { openingBalance: '6' }))).toBe(
      '409 bank_account_in_use',
    );
  });
});
