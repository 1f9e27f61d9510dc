import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, Product, times } from '../harness';
import { runVerify } from '../harness/command.runner';
import { counted, say } from '../harness/run.settings';
import { Corrections } from './correction.traffic';
import { EventWatch } from './event.watch';
import { Exchanges } from './exchange.traffic';
import type { FaultKind } from './fault.kinds';
import { planWaves, runWave } from './fault.waves';
import { disagreements, endOf } from './ledger.model';
import { OwnFunds } from './own-funds.traffic';
import { PatientClient, User } from './patient.client';
import { Payouts } from './payout.traffic';
import type { Fleet } from './replica.fleet';
import { SeededRandom } from '../harness/seeded.random';
import { type Stored, Traffic } from './transfer.traffic';

/** Many, so that the product's batches are large. */
const CLIENTS = 160;
const PAYOUT_CLIENTS = 8;
/** So many answers after a wave show that the product came back by itself. */
const SIGNS_OF_LIFE = 2 * CLIENTS;
const STALLED_AFTER_MS = 120_000;

export interface RunOptions {
  seed: number;
  /** At least: the clients go on until the last fault has ended. */
  transfers: number;
  faults: number;
  kinds: FaultKind[];
}

interface Actors {
  failure: AbortController;
  client: PatientClient;
  admin: User;
  payouts: Payouts;
  watch: EventWatch;
}

export type RunResult = Awaited<ReturnType<typeof runFaults>>;

/** The seed fixes each client's transfers and the order of the faults. How they interleave is up to the machine. */
export async function runFaults(fleet: Fleet, options: RunOptions) {
  const failure = new AbortController();
  const client = new PatientClient(fleet.deployment.addresses.gatewayUrl, failure.signal);
  const admin = new User(client);
  const payouts = new Payouts(client, admin);
  const watch = new EventWatch(client, admin);
  return run(fleet, options, { failure, client, admin, payouts, watch }).finally(() =>
    Promise.all([payouts.stop(), watch.receiver.stop()]),
  );
}

async function run(
  fleet: Fleet,
  { seed, transfers, faults, kinds }: RunOptions,
  { failure, client, admin, payouts, watch }: Actors,
) {
  const product = new Product(fleet.deployment.addresses);
  await product.keycloak.ensureUser({ ...admin.person, roles: ['wf-admin'] });
  await watch.prepare(product, new SeededRandom(`${seed}/receiver`));
  const traffic = new Traffic(client);
  const { answered } = traffic;
  await traffic.prepare(product, admin);
  const corrections = new Corrections(client, traffic);
  await corrections.prepare(product.keycloak);
  const exchanges = new Exchanges(traffic, corrections, admin);
  await exchanges.prepare();
  const ownFunds = new OwnFunds(client, traffic);
  await ownFunds.prepare(product, fleet.transactionUrl);
  await payouts.prepare(fleet);
  const visitor = await new User(client).register();

  const struck: string[] = [];
  let isOver = false;
  async function untilAnswered(count: number) {
    for (const goal = Math.max(count, answered.length + SIGNS_OF_LIFE); answered.length < goal;) {
      const before = answered.length;
      await eventually(() => {
        if (answered.length > before || failure.signal.aborted) return;
        throw new Error(
          `Transfers stalled after: ${struck.slice(-3).join(', ')}. ${fleet.deaths.join('; ')}`,
        );
      }, STALLED_AFTER_MS);
      failure.signal.throwIfAborted();
    }
  }
  async function strike() {
    const random = new SeededRandom(`${seed}/faults`);
    const waves = planWaves(kinds, faults, random);
    for (const [index, wave] of waves.entries()) {
      await untilAnswered((transfers * (index + 1)) / (waves.length + 1));
      const names = wave.map(({ name }) => name);
      say(
        `${elapsed()}, ${answered.length} transactions, ${watch.tries} webhook tries: ${names.join(' + ')}`,
      );
      await runWave(wave, random);
      struck.push(...names);
    }
    await untilAnswered(transfers);
    isOver = true;
  }
  async function pay(index: number) {
    for (let count = 0; !isOver; count++) {
      const key = `${seed}-${index}-${count}`;
      const random = new SeededRandom(key);
      const transfer = await traffic.transfer(key, random);
      await corrections.follow(transfer, random);
      await exchanges.follow(transfer, random);
      await ownFunds.follow(transfer, random);
    }
  }
  async function cashOut(index: number) {
    for (let turn = index; !isOver; turn += PAYOUT_CLIENTS) {
      const key = `${seed}-payout-${turn}`;
      const id = await payouts.withdraw(turn, key, new SeededRandom(key));
      do await sleep(1_000);
      while (!isOver && (await payouts.isBusyWith(id)));
    }
  }
  async function keepKillingTheAdapter() {
    const random = new SeededRandom(`${seed}/adapter`);
    while (!isOver) await payouts.killAdapter(random);
  }
  async function keepReadingTheFeed() {
    while (!isOver) await watch.readOn().then(() => sleep(200));
  }
  // So that every outage of Keycloak meets a password.
  async function keepSigningIn() {
    while (!isOver) await visitor.signIn().then(() => sleep(2_000));
  }

  const startedAtMs = Date.now();
  const elapsed = () => `${Math.round((Date.now() - startedAtMs) / 1000)} s`;
  const abort = (error: unknown) => failure.abort(error);
  await Promise.all([
    strike().catch(abort),
    keepSigningIn().catch(abort),
    keepKillingTheAdapter().catch(abort),
    keepReadingTheFeed().catch(abort),
    times(CLIENTS, (index) => pay(index).catch(abort)),
    times(PAYOUT_CLIENTS, (index) => cashOut(index).catch(abort)),
  ]);
  failure.signal.throwIfAborted();

  const leftPending = answered.filter((transfer) => endOf(transfer) === 'Pending').length;
  say(
    `${elapsed()}, ${answered.length} transactions, ${watch.tries} webhook tries: the clients have stopped`,
  );
  await payouts.untilQuiet(product);
  const stored: Stored[] = await admin.all(
    '/admin/transactions',
    ({ id, type, status, failureCode, currency, reference, originalTransactionId }) => ({
      id,
      type,
      status,
      failureCode,
      currency,
      reference,
      originalTransactionId,
    }),
  );
  traffic.noteRecovered(stored);
  const ofModel = disagreements(answered, await traffic.books(stored, corrections.suspect));
  const ofBank = await payouts.disagreements(stored);
  say(
    `${elapsed()}: ${ofModel.length + ofBank.length} disagreements in the books; the events and verify are next`,
  );
  const [ofEvents, verified] = await Promise.all([
    watch.disagreements(product, stored),
    runVerify(fleet.deployment, 600_000),
  ]);
  const problems = [...ofModel, ...ofBank, ...ofEvents, ...(await unbalancedMoments(product))];

  const outcomes = [
    ...answered.map((each) => ({ kind: each.kind, end: endOf(each) })),
    ...payouts.outcomes(stored),
  ];
  const ends = outcomes.map(({ end }) => end);
  const completed = outcomes.filter(({ end }) => end === 'Completed').map(({ kind }) => kind);
  say(
    `Seed ${seed}, ${elapsed()}`,
    `${stored.length} transactions are stored: ${counted(stored.map(({ type }) => type))}`,
    `Ends, less the opening deposits in USD: ${counted(ends)}; ${leftPending} were left to recovery`,
    `Completed: ${counted(completed)}; ${exchanges.expired} quotes had expired`,
    `${watch.events.length} events, and ${watch.tries} tries to deliver them`,
    `${client.retries.length} retries: ${counted(client.retries)}`,
    `${struck.length} faults: ${counted(struck)}; the adapter was killed ${payouts.adapter.kills} times`,
    `${problems.length} disagreements with the model`,
  );
  const eventTypes = [...new Set(watch.events.map(({ type }) => type))];
  const types = new Set(stored.filter(({ status }) => status === 'Completed').map(({ type }) => type));
  const expiredQuotes = exchanges.expired;
  return { ends, completed, types, expiredQuotes, eventTypes, struck, problems, verified, client };
}

/** A currency sums to zero at every moment if its entries of each single moment do. */
async function unbalancedMoments(product: Product) {
  const moments = await product.sql(`
    select currency, created_at::text as at, sum(amount_minor) as minor from (
      select currency, entries.created_at, amount_minor from wallet.entries join wallet.wallets on wallets.id = wallet_id
      union all select currency, created_at, amount_minor from wallet.system_entries
    ) as every_entry group by currency, created_at having sum(amount_minor) <> 0 order by created_at`);
  return moments.map(({ currency, at, minor }) => `unbalanced: ${currency} by ${minor} minor units at ${at}`);
}
