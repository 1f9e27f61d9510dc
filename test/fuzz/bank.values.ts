import { eventually, type Product, times } from '../harness';
import { bodyOf, idsOf } from '../harness/back-office';
import { spareBankAccount } from '../harness/spare.account';

const BANK = '/admin/bank';
const LINES = 30;
const STATEMENT = `Date,Amount,Text,Balance\n${Array.from(
  { length: LINES },
  (_, at) => `2020-01-02,7,Interest,${7 * (at + 1)}\n`,
).join('')}`;
const PAYING = {
  currency: 'EUR',
  accountNumber: null,
  iban: 'DE89370400440532013000',
  takesTopUps: true,
  paysOut: true,
};
const PAYEE = { name: 'Test Customer', iban: 'NL91ABNA0417164300' };

/** By the end of a path, the bank's objects that it can succeed on, and bodies whose fields fit each other. */
export async function realBank(product: Product) {
  const { officer } = product;
  const service = await product.service('payments-client');
  const accounts = async (count: number) => idsOf(await times(count, () => spareBankAccount(product)));
  const statements = async (count: number, by = officer, area = BANK) =>
    times(
      count,
      async () => (await by.post(`${area}/accounts/${(await accounts(1))[0]}/statements`, STATEMENT)).body.id,
    );
  // With second approval off, no account waits by itself.
  const waitingAccounts = async () => {
    const ids = await accounts(3);
    await product.sql("update bank.accounts set requested_by = 'a colleague' where id = any($1)", [ids]);
    return ids;
  };

  const [statementId, ...voidable] = await statements(3);
  await eventually(async () =>
    expect((await bodyOf(officer.get(`${BANK}/statements/${statementId}`))).status).toBe('Booked'),
  );
  const lines = idsOf(await officer.all(`${BANK}/lines`, { statementId }));
  const matched = lines.splice(0, 3);
  for (const id of matched)
    await officer.post(`${BANK}/lines/${id}/match`, { lineIds: [lines.pop()], rest: 'OwnFunds' }).expect(200);

  const paying =
    (await officer.all(`${BANK}/accounts`)).find(({ paysOut }) => paysOut) ??
    (await spareBankAccount(product, PAYING));
  const customer = await product.customer({ funds: '10', currency: 'EUR' });
  const withdraw = (amount: string) =>
    customer.withdraw(amount, { currency: 'EUR', destination: undefined, account: PAYEE }).expect(202);
  await withdraw('1');
  const file = await bodyOf(officer.post(`${BANK}/payout-files`, { accountId: paying.id }), 201);
  await withdraw('2');
  const report = await bodyOf(officer.post(`${BANK}/reports`, { currency: 'EUR' }), 201);

  return {
    statement: STATEMENT,
    // The fuzzer takes the first that a path has.
    ids: {
      'accounts/{id}/approve': await waitingAccounts(),
      'accounts/{id}/reject': await waitingAccounts(),
      'accounts/{id}/statements': await accounts(2),
      'accounts/{id}': await accounts(2),
      'statements/{id}/approve': await statements(2, service, '/internal/bank'),
      'statements/{id}/reject': await statements(2, service, '/internal/bank'),
      'statements/{id}/void': voidable,
      'statements/{id}': [statementId],
      'lines/{id}/unmatch': matched,
      'lines/{id}/book': lines.splice(0, 8),
      'lines/{id}': lines.splice(0, 8),
      'payout-files/{id}': [file.id],
      'reports/{id}': [report.id],
    },
    bodies: {
      '/match': lines.map((id) => ({ lineIds: [id], rest: 'OwnFunds' })),
      '/book': [
        { as: 'OwnFunds', reason: 'Interest' },
        { as: 'Deposit', customerNumber: customer.customerNumber, reason: 'Theirs' },
      ],
      '/payout-files': [{ accountId: paying.id }],
    },
  };
}
