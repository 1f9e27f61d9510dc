import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { Product } from '../harness';
import { droppedReplies } from './fault.kinds';
import { runFaults } from './fault.run';
import { Fleet } from './replica.fleet';

/** The ledger forgets what it has posted, and so posts a repeat again: both legs, with the right balances. */
const FORGET_POSTINGS = `
  create function wallet.forget() returns trigger language plpgsql as 'begin return null; end';
  create trigger forget before insert on wallet.postings
    for each row when (new.state = 'Posted' and new.sender_wallet_id is not null and new.receiver_wallet_id is not null)
    execute function wallet.forget()`;

describe('a fault run on a ledger that posts a repeat again', () => {
  let fleet: Fleet;
  afterAll(() => fleet?.stop());

  it('fails, though the money still adds up', async () => {
    fleet = new Fleet(await Sandbox.create(TOPOLOGIES.split));
    await fleet.start();
    const product = new Product(fleet.deployment.addresses);
    await product.sql(FORGET_POSTINGS);

    const run = await runFaults(fleet, {
      seed: 1,
      transfers: 200,
      faults: 1,
      kinds: [droppedReplies(fleet)],
    });

    expect(run.problems).toContainEqual(expect.stringMatching(/^applied twice: /));
    expect(run.problems).toContainEqual(expect.stringMatching(/^wrong balance: /));
    expect(run.problems).toContainEqual(expect.stringMatching(/^balance from events: /));
    const total = `select (select sum(balance_minor) from wallet.wallets)
      + (select sum(amount_minor) from wallet.system_entries) as sum`;
    expect(await product.sql(total)).toEqual([{ sum: '0' }]);
  }, 600_000);
});
