import { randomUUID } from 'node:crypto';
import { sharedProduct, times } from '../harness';
import { backOffice, bodyOf, entriesOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const HEADER =
  '\uFEFFid,transactionId,amount,balanceAfter,currency,description,createdAt,type,counterpartyCustomerNumber,reference';

async function statementOf(customer, query = {}, currency = 'USD') {
  const { id } = await customer.wallet(currency);
  return customer
    .get(`/wallets/${id}/entries`)
    .query({ format: 'csv', ...query })
    .expect(200);
}

/** For statements with no line break or comma in a description. */
const rowsOf = ({ text }) =>
  text
    .split('\r\n')
    .slice(1, -1)
    .map((line) => line.split(','));

describe('a statement', () => {
  it.each([
    [
      'JPY',
      1200,
      '199.0',
      '0.5',
      [
        ['-1', '1000'],
        ['-199', '1001'],
        ['1200', '1200'],
      ],
    ],
    [
      'KWD',
      '1.1',
      0.105,
      '0.0005',
      [
        ['-0.001', '0.994'],
        ['-0.105', '0.995'],
        ['1.100', '1.100'],
      ],
    ],
  ])('is exact in %s, from the request on', async (currency, funds, sent, tooFine, rows) => {
    const [sender, receiver] = await pairOf(product, String(funds), currency);

    const transfer = await bodyOf(sender.pay(receiver, sent, { currency }), 201);
    await sender.pay(receiver, tooFine, { currency }).expect(400);
    await office.withdraw(sender, rows[0][0].slice(1), { currency }).expect(201);

    expect([transfer.amount, await receiver.balance(currency)]).toEqual(Array(2).fill(rows[1][0].slice(1)));
    expect(await sender.balance(currency)).toBe(rows[0][1]);
    expect((await entriesOf(sender, currency)).map((each) => [each.amount, each.balanceAfter])).toEqual(rows);
    expect(rowsOf(await statementOf(sender, {}, currency)).map((row) => row.slice(2, 5))).toEqual(
      rows.map((row) => [...row, currency]),
    );
  });

  it('stays exact beyond what a float can count', async () => {
    const [sender, receiver] = await pairOf(product, '0.01');
    await times(91, () => product.deposit(receiver, '1000000000000').expect(201));

    await sender.pay(receiver, '0.01').expect(201);

    expect(await receiver.balance()).toBe('91000000000000.01');
    expect(rowsOf(await statementOf(receiver))[0][3]).toBe('91000000000000.01');
  });

  it('keeps descriptions as text and amounts as numbers, for its owner and for staff', async () => {
    const [sender, receiver] = await pairOf(product);
    const cells = [
      ['=1+1', `"'=1+1"`],
      ['+1', `"'+1"`],
      ['-1', `"'-1"`],
      ['@SUM(A1)', `"'@SUM(A1)"`],
      ['\t=1+1', `"'=1+1"`],
      ['a "b", c\r\nd', '"a ""b"", c\r\nd"'],
      ['Çağrı 李 \\ 🎁 1-1', '"Çağrı 李 \\ 🎁 1-1"'],
      [null, ''],
    ];
    for (const [description] of cells) await sender.pay(receiver, '1', { description }).expect(201);
    const entries = (await entriesOf(sender)).slice(0, -1).reverse();

    const { text, headers } = await statementOf(sender);

    expect(headers['content-type']).toBe('text/csv; charset=utf-8');
    expect(headers['content-disposition']).toMatch(/^attachment; filename=".+\.csv"$/);
    const lines = entries.map(
      ({ id, transactionId, createdAt }, index) =>
        `${id},${transactionId},-1.00,${99 - index}.00,USD,${cells[index][1]},${createdAt},Transfer,${receiver.customerNumber},`,
    );
    expect(text.split('\r\n').slice(0, -2).join('\r\n')).toBe([HEADER, ...lines.reverse()].join('\r\n'));
    await product.support
      .get(`/admin/wallets/${(await sender.wallet()).id}/entries?format=CSV`)
      .expect(200, text);
  });

  it('tells a deposit from a transfer that is described as one', async () => {
    const [sender, receiver] = await pairOf(product);
    const reference = `=${randomUUID()}`;
    await product.deposit(receiver, '5', { reference }).expect(201);
    await sender.pay(receiver, '5', { description: `Deposit ${reference}` }).expect(201);

    expect(rowsOf(await statementOf(receiver)).map((row) => [row[5], ...row.slice(7)])).toEqual([
      [`"Deposit ${reference}"`, 'Transfer', sender.customerNumber, ''],
      [`"Deposit ${reference}"`, 'Deposit', '', `"'${reference}"`],
    ]);
  });

  it.each([
    ['text/csv', '', 'text/csv'],
    ['application/json;q=0.5, TEXT/CSV', '', 'text/csv'],
    ['text/csv, */*', '', 'text/csv'],
    ['application/json,text/csv', '', 'application/json'],
    ['text/csv;q=0', '', 'application/json'],
    ['text/csv', 'json', 'application/json'],
  ])('with Accept: %s and format=%s is %s', async (accept, format, type) => {
    const { id } = (await bodyOf(product.support.get('/admin/wallets?limit=1'))).items[0];
    const answer = await product.support.get(`/admin/wallets/${id}/entries?format=${format}`).accept(accept);
    expect([answer.status, answer.type]).toEqual([200, type]);
  });

  it('streams every entry between its dates, however many', async () => {
    const [sender, receiver] = await pairOf(product, '520');
    for (let round = 0; round < 10; round += 1) await times(52, () => sender.pay(receiver, '1').expect(201));

    const statement = await statementOf(receiver, { limit: 1 });

    expect(statement.headers['content-length']).toBeUndefined();
    expect(rowsOf(statement).map((row) => row[3])).toEqual(
      Array.from({ length: 520 }, (_, index) => `${520 - index}.00`),
    );
    expect((await statementOf(receiver, { to: '2020-01-01' })).text).toBe(`${HEADER}\r\n`);
  });
});
