import { randomInt, randomUUID } from 'node:crypto';
import { TRANSACTION_TYPES } from '@app/contracts';
import { Stack } from '@app/dev-stack';
import { Client, eventually } from '../harness';
import { runSetting, say } from '../harness/run.settings';
import { droppedReplies, type FaultKind, serverFaults, serviceKills } from './fault.kinds';
import { runFaults, type RunResult } from './fault.run';
import { leaks, RunLogs, secretsOf } from './log.search';
import { Fleet } from './replica.fleet';

const SEARCH_WITHIN_MS = 600_000;
const SERVICE_TOKEN_SECONDS = '40';

const seed = runSetting('FAULT_SEED', randomInt(1_000_000));
const transfers = runSetting('FAULT_TRANSFERS', 20_000, 1);
const faults = runSetting('FAULT_COUNT', 50, 13);
/** Only a last resort: a run that stalls fails by itself. */
const runWithinMs = 30 * 60_000 + transfers * 25 + faults * 30_000;

describe(`the real stack, under ${faults} faults with FAULT_SEED=${seed},`, () => {
  let stack: Stack;
  let fleet: Fleet;
  let logs: RunLogs;
  let kinds: FaultKind[];
  let run: RunResult;
  let secrets: Record<string, string>;

  beforeAll(async () => {
    stack = await Stack.create({ onProgress: say });
    fleet = new Fleet(stack);
    logs = new RunLogs(stack);
    // So that service tokens come to their end during outages.
    const [{ id }] = await stack.keycloak.get<{ id: string }[]>('/clients?clientId=transaction-client');
    const attributes = { 'access.token.lifespan': SERVICE_TOKEN_SECONDS };
    await stack.keycloak.call('PUT', `/clients/${id}`, { attributes });
    await fleet.start();

    kinds = [...serviceKills(fleet), ...serverFaults(stack, logs), droppedReplies(fleet)];
    run = await runFaults(fleet, { seed, transfers, faults, kinds });
    const ofClients = run.client.secrets.map((value, index) => [`client secret ${index}`, value]);
    secrets = { ...(await secretsOf(stack)), ...Object.fromEntries(ofClients) };
  }, runWithinMs);
  afterAll(() => fleet?.stop());

  it('met every kind of fault, and transactions of every kind and outcome', () => {
    expect(run.struck).toHaveLength(faults);
    expect(new Set(run.struck)).toEqual(new Set(kinds.map(({ name }) => name)));
    expect(run.ends.length).toBeGreaterThanOrEqual(transfers);
    expect(new Set(run.ends)).toEqual(
      new Set([
        'Completed',
        'InReview',
        'insufficient_funds',
        'fraud_declined',
        'cancelled',
        'wallet_frozen',
        'payout_failed',
      ]),
    );
    expect(new Set(run.completed)).toEqual(
      new Set([
        'transfer with no fee',
        'transfer with a fee',
        'payment of a request',
        'deposit',
        'deposit into Suspense',
        'deposit by the bank',
        'withdrawal by staff',
        'payout',
        'partial refund',
        'refund with the fee',
        'return from Suspense',
        'chargeback',
        'returned payout',
        'adjustment',
        'forced adjustment',
        'assignment',
        'exchange of USD',
        'exchange of TRY',
        'refund of an exchange',
        'own funds',
      ]),
    );
    expect(run.types).toEqual(new Set(TRANSACTION_TYPES));
    expect(run.expiredQuotes).toBeGreaterThan(0);
    expect(run.eventTypes).toEqual(
      expect.arrayContaining(
        ['in_review', 'processing', 'completed', 'failed'].map((end) => `transaction.${end}`),
      ),
    );
    expect(run.client.retries.length).toBeGreaterThan(0);
  });

  it('loses no transfer, applies none twice, moves no refused money, leaves nothing Pending, and tells each outcome once', () => {
    expect(run.problems.slice(0, 20)).toEqual([]);
  });

  it('passes verify', () => {
    expect(run.verified).toEqual({
      code: 0,
      output: expect.stringMatching(
        /^The ledger is balanced.*\nChecked the seals of customer, wallet, transaction, fraud, events\.\n$/,
      ),
    });
  });

  it('answers an outage with 502, 503 or 504, and never with a 500 or a refusal', () => {
    expect([...new Set(run.client.wrongAnswers)]).toEqual([]);
  });

  it('loses no process but those that were killed, and is ready again', async () => {
    expect(fleet.deaths).toEqual([]);
    for (const { current } of Object.values(stack.servers)) expect(process.kill(current.pid, 0)).toBe(true);
    await eventually(() => new Client(stack.addresses).get('~/health/ready').expect(200));
  });

  it(
    'logs no token, password or secret',
    () => {
      const all = logs.all();
      expect(all.filter(([, bytes]) => bytes.length === 0)).toEqual([]);
      expect(leaks([...all, ['verify', Buffer.from(run.verified.output)]], secrets)).toEqual([]);
    },
    SEARCH_WITHIN_MS,
  );

  it(
    'would have been caught logging one',
    async () => {
      // A caller's request id is the one thing of its own that the product logs.
      const planted = { 'a planted password': randomUUID() };
      const anonymous = new Client(stack.addresses);
      for (const id of [planted['a planted password'], 'eyJhbGciOiJub25lIn0.eyJzdWIiOiJhIn0.']) {
        await anonymous.get('/wallets').set('X-Request-Id', id).expect(401);
      }
      const found = ['a planted password in the product log', 'a JWT in the product log'];
      await eventually(() => expect(leaks(logs.all(), planted)).toEqual(found));

      const everything = leaks([['made-up', Buffer.from(JSON.stringify(secrets))]], secrets);
      const names = [...Object.keys(secrets), 'a JWT', 'a Vault token'];
      expect(everything).toEqual(names.map((name) => `${name} in the made-up log`));
      for (const key of ['Redis__Url', 'Database__ConnectionString', 'Keycloak__ClientSecret']) {
        expect(names.join()).toContain(key);
      }
    },
    SEARCH_WITHIN_MS,
  );
});
