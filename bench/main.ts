import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { runMain, Teardown } from '@app/platform';
import { requireTools } from './load/tool.runner';
import { Report } from './report';
import type { RoundOptions } from './rounds';
import { TokenIssuer } from './servers/token.issuer';
import { bank, bankReport } from './suites/bank.suite';
import { events } from './suites/events.suite';
import { growth } from './suites/growth.suite';
import { memory } from './suites/memory.suite';
import { proxy } from './suites/proxy.suite';
import { reads, release } from './suites/reads.suite';
import { refusals } from './suites/refusals.suite';
import { screens } from './suites/screens.suite';
import { seals, verify } from './suites/seals.suite';
import { security } from './suites/security.suite';
import { start } from './suites/start.suite';
import { split, transfers } from './suites/transfers.suite';
import { upgrade } from './suites/upgrade.suite';

const SUITES = {
  security,
  proxy,
  transfers,
  split,
  events,
  seals,
  verify,
  reads,
  release,
  refusals,
  growth,
  memory,
  screens,
  bank,
  'bank-report': bankReport,
  start,
  upgrade,
};

function between(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

const { only, json, ...given } = new Command('npm run bench --')
  .addOption(
    new Option('--only <suites...>').choices(Object.keys(SUITES)).default(Object.keys(SUITES), 'all'),
  )
  .option('--json <file>', 'also write the results, with every round, to this file')
  .option('--rounds <count>', 'rounds after the warm-up', between(1, 15), 7)
  .option('--seconds <seconds>', 'length of a round', between(1, 30), 3)
  .option(
    '--stored <count>',
    'transactions in a large database; a small one has a tenth',
    between(1_000, 10_000_000),
    1_000_000,
  )
  .option(
    '--lines <count>',
    'lines in a bank statement; a large one has ten times as many',
    between(10, 2_000),
    2_000,
  )
  .addOption(
    new Option('--customers <count>', 'customers who send and read').choices(['100', '1000']).default('1000'),
  )
  .parse()
  .opts<
    RoundOptions & {
      only: (keyof typeof SUITES)[];
      json?: string;
      stored: number;
      lines: number;
      customers: string;
    }
  >();
const size = { ...given, customers: Number(given.customers) };

runMain(async (atExit) => {
  requireTools(only.flatMap((name) => SUITES[name].tools));
  const dir = mkdtempSync(join(tmpdir(), 'wallet-bench-'));
  atExit.add(() => rmSync(dir, { recursive: true, force: true }));
  const issuer = new TokenIssuer();
  await issuer.start();
  atExit.add(() => issuer.stop());

  const report = new Report();
  const teardown = new Teardown();
  atExit.add(() => teardown.run());
  for (const name of only) {
    console.error(name);
    await SUITES[name].run({ report, issuer, dir, teardown, ...size });
    await teardown.run();
  }
  console.log(`\n${report.toText()}`);
  if (json) writeFileSync(json, `${JSON.stringify({ ...size, report }, null, 2)}\n`);
  return 0;
});
