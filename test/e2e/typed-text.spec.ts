import { randomUUID } from 'node:crypto';
import { type Customer, newPerson, sharedProduct } from '../harness';
import { bodyOf } from '../harness/back-office';

const product = sharedProduct();

let customer: Customer;
beforeAll(async () => void (customer = await product.customer()));

it.each([
  ['\u202d(202) 555-0143\u202c', '2025550143'],
  ['۰۹۱۲۰۰۰۰۰۰۰', '09120000000'],
  ['＋４４ （０）２０ ７９４６ ０９５８', '+442079460958'],
  ['\u200b', null],
])('the phone %j is %s', async (phoneNumber, stored) => {
  expect((await bodyOf(customer.patch('/customers/me', { phoneNumber }))).phoneNumber).toBe(stored);
});

it('a first name that cannot be seen is refused as an empty one', async () => {
  const answer = product.anonymous.post('/customers', { ...newPerson(), firstName: '\u200b' });

  expect((await bodyOf(answer, 400)).errors).toMatchObject([{ field: 'firstName', code: 'empty' }]);
});

it('a search finds a name, also an earlier one, whatever its case, accents and composition', async () => {
  const lastName = randomUUID();
  const find = async (q: string) => (await product.admin.all('/admin/customers', { q })).map(({ id }) => id);
  const spellings = {
    'Jose\u0301': 'Jos\u00e9',
    Émile: 'emile',
    Zoe: 'ZOË',
    Işıl: 'ISIL',
    Søren: 'soren',
    Strauß: 'STRAUSS',
    Ольга: 'ольга',
    Νίκος: 'ΝΙΚΟΣ',
    'عل\u06cc': 'عل\u064a',
  };
  for (const firstName of Object.keys(spellings))
    await customer.patch('/customers/me', { firstName, lastName }).expect(200);

  for (const typed of Object.values(spellings))
    expect([typed, await find(`${typed} ${lastName}`)]).toEqual([typed, [customer.id]]);
  expect(await find(`％${lastName}`)).toEqual([]);
});
