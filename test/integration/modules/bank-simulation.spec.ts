import type { Sandbox } from '@app/dev-stack';
import { BankSimulation, SIMULATION_SETTINGS } from '../../bank-simulation/bank.simulation';
import { READABLE, UNREADABLE } from '../../bank-simulation/reference.mangler';
import { STYLES, TROUBLES } from '../../bank-simulation/withdrawal.traffic';
import { ownProduct, type Product } from '../../harness';
import { Clock } from '../../harness/clock';
import { runVerify } from '../../harness/command.runner';
import { runSetting } from '../../harness/run.settings';

const seed = runSetting('MODEL_SEED', 1);
const DAYS = 60;

const INGREDIENTS = [
  ...Object.keys({ ...READABLE, ...UNREADABLE }).map((mangling) => `a reference ${mangling}`),
  'twins',
  'twins in two files of one day',
  'twins of which one is recorded',
  'a batch of top-ups',
  'a batch less a charge',
  'a charge',
  "an acquirer's net payment",
  ...STYLES.flatMap((style) => TROUBLES.map((trouble) => `a file shown as ${style}, with ${trouble}`)),
  ...['the adapter', 'an officer', "an officer with the bank's reference"].flatMap((recorder) =>
    ['before the import', 'while its line was open', 'after its line was booked'].map(
      (time) => `recorded by ${recorder} ${time}`,
    ),
  ),
  'the last file again',
  'an older file again',
  'a file that overlaps',
  'a file that skips a day',
  'a line left open overnight',
];

describe(`${DAYS} days with a simulated bank (MODEL_SEED=${seed})`, () => {
  const clock = new Clock();
  let sandbox: Sandbox;
  let product: Product;

  beforeAll(async () => ({ sandbox, product } = await ownProduct('monolith', SIMULATION_SETTINGS, clock)));
  afterAll(() => sandbox?.stop());

  it('never give a customer too much, leave nothing unexplained, and end with the books equal to the bank', async () => {
    const simulation = await BankSimulation.start(product, clock, seed);

    for (let day = 1; day <= DAYS; day++) await simulation.busyDay();
    await simulation.finish();

    expect(INGREDIENTS.filter((ingredient) => !simulation.world.seen.has(ingredient))).toEqual([]);
    expect(await runVerify(sandbox, 120_000)).toMatchObject({ code: 0 });
  }, 900_000);
});
