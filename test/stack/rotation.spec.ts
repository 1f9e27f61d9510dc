import { randomUUID } from 'node:crypto';
import type { Replica } from '@app/dev-stack';
import { eventually, sharedProduct, tally, times } from '../harness';
import { afterTest, at, counter, keycloakClientPath, replica, shortenTokens, stack } from '../harness/stack';

const product = sharedProduct();

/** Keeps transfers going through one replica while `change` runs, and checks that every one went through. */
async function underLoad(transaction: Replica, change: () => Promise<void>) {
  const [sender, receiver] = await Promise.all([product.customer({ funds: '100000' }), product.customer()]);
  const transfer = { receiverCustomerNumber: receiver.customerNumber, amount: '1', currency: 'USD' };
  const answers = [];
  let changing = true;
  const load = times(4, async () => {
    while (changing)
      answers.push(
        await at(transaction, sender).post('/transactions', transfer).set('Idempotency-Key', randomUUID()),
      );
  });
  const moreAnswers = (count = answers.length + 20) =>
    eventually(() => expect(answers.length).toBeGreaterThan(count));
  try {
    await moreAnswers();
    await change();
    await moreAnswers();
  } finally {
    changing = false;
    await load;
  }
  expect(tally(answers)).toEqual({ 201: answers.length });
  expect(await receiver.balance()).toBe(`${answers.length}.00`);
}

const reloads = (service: Replica) => counter(service, 'wallet_vault_reloads_total', 'ok');

describe('a secret that is rotated under load, with no signal to the service', () => {
  it("costs no request if it is the client's", async () => {
    await shortenTokens('transaction-client', 8);
    const path = await keycloakClientPath('transaction-client');
    const transaction = await replica('transaction');
    const tokens = () => counter(transaction, 'wallet_service_token_refreshes_total', 'ok');
    const nextToken = async () => {
      const before = await tokens();
      await eventually(async () => expect(await tokens()).toBeGreaterThan(before), 60_000);
    };

    await underLoad(transaction, async () => {
      // A token of five minutes has one to spare for the way from Keycloak to Vault. These short ones have none.
      await nextToken();
      const { value } = JSON.parse(await stack.keycloak.call('POST', `${path}/client-secret`));
      await stack.vault.setSecrets('transactionservice', { Keycloak__ClientSecret: value });
      await nextToken();
    });

    expect(await reloads(transaction)).toBe(1);
  });

  it("costs no request if it is the database's, even while Vault still has the old one", async () => {
    // A pool of the usual size may be full before the password changes.
    const transaction = await replica('transaction', { Database__PoolSize: '12' });
    const url = new URL((await stack.vault.secrets('transactionservice')).Database__ConnectionString);
    url.password = randomUUID();
    const store = () =>
      stack.vault.setSecrets('transactionservice', { Database__ConnectionString: url.href });
    afterTest(store);

    await underLoad(transaction, async () => {
      await product.sql(`alter role ${url.username} password '${url.password}'`);
      // More at once than the pool has needed so far, so that it must open connections.
      const reads = times(100, () => at(transaction, product.support).get('/admin/transactions'));
      await eventually(async () => expect(await reloads(transaction)).toBeGreaterThan(0));
      await store();
      expect(tally(await reads)).toEqual({ 200: 100 });
    });
  });
});
