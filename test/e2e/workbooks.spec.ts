import { randomInt } from 'node:crypto';
import { sharedProduct } from '../harness';
import { rowsOfWorkbook } from '../harness/workbook.reader';

const product = sharedProduct();
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

it('each export comes as a workbook, with text as text and amounts as numbers', async () => {
  const from = new Date().toISOString();
  const customer = await product.customer();
  const reference = `0005133900000${randomInt(1e8, 1e9)}`;
  const description = '=1+1 <b>&\u0001 🍵 \uffff';
  await product.deposit(customer, '1234.50', { reference, description }).expect(201);
  const { id } = await customer.wallet();

  for (const [client, path, amount] of [
    [product.support, '/admin/transactions/export', 1234.5],
    [product.support, `/admin/wallets/${id}/statement`, 1234.5],
    [product.support, '/admin/wallets/accounts/Settlement/statement', -1234.5],
    [customer, `/wallets/${id}/statement`, 1234.5],
  ] as const) {
    const { body } = await client
      .get(path)
      .query({ format: 'xlsx', from })
      .responseType('blob')
      .expect(200)
      .expect('content-type', TYPE)
      .expect('content-disposition', /\.xlsx"$/);

    expect(rowsOfWorkbook(body)).toContainEqual(expect.objectContaining({ reference, description, amount }));
  }
});
