import { Sandbox } from '@app/dev-stack';
import { BankSimulation, SIMULATION_SETTINGS } from '../bank-simulation/bank.simulation';
import { Product } from '../harness';
import { Clock } from '../harness/clock';
import { runVerify } from '../harness/command.runner';
import { runSetting } from '../harness/run.settings';
import { BankKills, KILLS } from './bank.kills';
import { FLEET_APPS, Fleet } from './replica.fleet';

const seed = runSetting('FAULT_SEED', 1);
/** How often a replica dies at each point. */
const rounds = Math.floor(runSetting('FAULT_COUNT', 50, KILLS.length) / KILLS.length);
const DAYS_A_ROUND = 10;

describe(`two replicas of the bank module, with FAULT_SEED=${seed},`, () => {
  const clock = new Clock();
  let fleet: Fleet;
  let kills: BankKills;

  beforeAll(async () => {
    const sandbox = await clock.rule(() => Sandbox.create([FLEET_APPS, ['bank']]));
    fleet = new Fleet(sandbox, ['bank'], { ...SIMULATION_SETTINGS, ...clock.settings });
    kills = new BankKills(fleet, rounds);
    await fleet.start([FLEET_APPS]);
    await kills.start();
  });
  afterAll(() => Promise.all([fleet?.stop(), kills?.stop()]));

  it('agree with the bank, and pay no withdrawal twice, though killed while they import, book and make payout files', async () => {
    const product = await new Product(fleet.deployment.addresses).signInStaff();
    const simulation = await BankSimulation.start(product, clock, seed, kills);

    for (let day = 1; day <= rounds * DAYS_A_ROUND; day++) await simulation.busyDay();
    await simulation.finish();

    expect(kills.left.map(({ name }) => name)).toEqual([]);
    expect(kills.retries).toBeGreaterThan(0);
    expect(fleet.deaths).toEqual([]);
    expect(await runVerify(fleet.deployment, 120_000)).toMatchObject({ code: 0 });
  }, 1_800_000);
});
