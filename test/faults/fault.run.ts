import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, Product, times } from '../harness';
import { counted, say } from '../harness/run.settings';
import { Corrections } from './correction.traffic';
import { EventWatch } from './event.watch';
import type { FaultKind } from './fault.kinds';
import { planWaves, runWave } from './fault.waves';
import { disagreements, endOf } from './ledger.model';
import { PatientClient, User } from './patient.client';
import { Payouts } from './payout.traffic';
import type { Fleet } from './replica.fleet';
import { SeededRandom } from '../harness/seeded.random';
import { Traffic } from './transfer.traffic';

const CLIENTS = 48;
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

export type RunResult = Awaited<ReturnType<typeof runFaults>>;

/** The seed fixes each client's transfers and the order of the faults. How they interleave is up to the machine. */
export async function runFaults(fleet: Fleet, options: RunOptions) {
  const failure = new AbortController();
  const client = new PatientClient(fleet.deployment.addresses.gatewayUrl, failure.signal);
  const payouts = new Payouts(client);
  const watch = new EventWatch(client);
  return run(fleet, options, { failure, client, payouts, watch }).finally(() =>
    Promise.all([payouts.stop(), watch.receiver.stop()]),
  );
}

async function run(
  fleet: Fleet,
  { seed, transfers, faults, kinds }: RunOptions,
  {
    failure,
    client,
    payouts,
    watch,
  }: { failure: AbortController; client: PatientClient; payouts: Payouts; watch: EventWatch },
) {
  const { addresses } = fleet.deployment;
  await watch.prepare(new Product(addresses), new SeededRandom(`${seed}/receiver`));
  const traffic = new Traffic(client);
  const { answered } = traffic;
  await traffic.prepare(new Product(addresses).keycloak);
  const corrections = new Corrections(client, traffic);
  await corrections.prepare(new Product(addresses).keycloak);
  await payouts.prepare(fleet, new Product(addresses).keycloak);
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
      say(`${elapsed()}, ${answered.length} transfers: ${names.join(' + ')}`);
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
      await corrections.follow(await traffic.transfer(key, random), random);
      if (random.between(1, 6) === 1) await payouts.withdraw(key, random);
    }
  }
  async function keepKillingTheAdapter() {
    const random = new SeededRandom(`${seed}/adapter`);
    while (!isOver) await payouts.killAdapter(random);
  }
  async function keepReadingTheFeed() {
    while (!isOver) await watch.readOn();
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
  ]);
  failure.signal.throwIfAborted();

  const leftPending = answered.filter((transfer) => endOf(transfer) === 'Pending').length;
  await traffic.awaitPending();
  const problems = disagreements(answered, await traffic.books(corrections.suspect));
  problems.push(...(await payouts.disagreements()));
  problems.push(...(await watch.disagreements(new Product(addresses))));
  const verified = await fleet.verify();
  const ends = answered.map(endOf);
  say(
    `Seed ${seed}, ${elapsed()}`,
    `Completed by staff: ${counted(corrections.done)}`,
    `${ends.length} transactions: ${counted(ends)}; ${leftPending} were left to recovery`,
    `${payouts.ends.length} payouts: ${counted(payouts.ends)}; the adapter was killed ${payouts.adapter.kills} times`,
    `${watch.events.length} events, and ${watch.receiver.received.length} tries to deliver them`,
    `${client.retries.length} retries: ${counted(client.retries)}`,
    `${struck.length} faults: ${counted(struck)}`,
    `${problems.length} disagreements with the model`,
  );
  return {
    ends,
    payoutEnds: payouts.ends,
    corrections: corrections.done,
    eventTypes: watch.events.map(({ type }) => type),
    struck,
    problems,
    verified,
    client,
  };
}
