import { nameSearch } from '../../apps/customer/src/migrations/0008-name-search.migration';
import { query, SystemPostgres } from '../harness/debian.servers';

let postgres: SystemPostgres;
beforeAll(async () => void (postgres = await SystemPostgres.start()));
afterAll(() => postgres?.stop());

it.each([
  ['UTF8', 'ÉMILE Ольга', 'emile ольга'],
  ['LATIN1', 'ZOë', 'zoë'],
  ['SQL_ASCII', 'ZOë', 'zoë'],
])('a search in a %s database with the locale C uses its index', async (encoding, name, key) => {
  const { url } = await postgres.newDatabase({ enable_seqscan: 'off' }, `encoding '${encoding}'`);
  await query(
    url,
    `create schema customer; create table customer.customers (last_name text); ${nameSearch.sql}
    create index by_key on ${nameSearch.indexes.customers_by_last_name_key.on};`,
  );
  await query(url, 'insert into customer.customers values ($1)', [name]);
  const search =
    'select customer.search_key(last_name) as key from customer.customers where customer.search_key(last_name) like customer.search_key($1)';

  expect(await query(url, search, [`${key}%`])).toEqual([{ key }]);
  expect(JSON.stringify(await query(url, `explain ${search}`, [`${key}%`]))).toMatch(/Index Cond.*~>=~/);
});
