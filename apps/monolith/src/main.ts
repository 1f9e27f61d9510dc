#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { loadPlugins, type Main, runMain, serve, SERVICE_NAMES } from '@app/platform';
import type { ProvisionOptions } from '@app/provisioning';
import { appNames, pick } from './app.list';
import { migrate } from './commands/migrate.command';

// Only the commands that need these load them. They are named by path, since the build resolves no alias in `import()`.
const load = {
  devStack: () => import('../../../libs/dev-stack/src/index.js'),
  provisioning: () => import('../../../libs/provisioning/src/index.js'),
};

const manifest = readFileSync(require.resolve('wallet-framework/package.json'), 'utf8');
const { version } = JSON.parse(manifest) as { version: string };

function httpUrl(text: string): string {
  if (/^https?:$/.test(URL.parse(text)?.protocol ?? '')) return text;
  throw new InvalidArgumentError('It must start with http:// or https://.');
}

function run(command: Main): void {
  runMain((teardown) => loadPlugins().then(() => command(teardown)));
}

const program = new Command('wallet-framework')
  .description('A person-to-person wallet platform. Settings come from the environment, .env and Vault.')
  .version(version)
  .showSuggestionAfterError(false);

program
  .command('dev')
  .description('run everything on embedded components, with development logins')
  .option('--split', 'run each module as a process of its own')
  .addOption(
    new Option('--stack', 'run each module on real Keycloak, Vault and Redis, which it starts').conflicts(
      'split',
    ),
  )
  .action(({ split, stack }: { split?: true; stack?: true }) =>
    run(async (teardown) => {
      const { runMonolith, runSplit, runStack } = await load.devStack();
      return stack ? runStack(teardown) : (split ? runSplit : runMonolith)(await pick(appNames()), teardown);
    }),
  );

program
  .command('serve')
  .description('run modules in one process, without seeding')
  .argument('[modules...]', `any of ${appNames().join(', ')}, or a plugin's (default: all)`)
  .action((names: string[]) =>
    run(async (teardown) => serve(await pick(appNames(), names), teardown, load.devStack)),
  );

program
  .command('provision')
  .description('bring Keycloak, Vault and PostgreSQL to what this version needs')
  .option('--dry-run', 'only show what would change')
  .option('--env-dir <dir>', "write a process's settings and Vault login to monolith.env in this folder")
  .option('--split', 'write one such file for each module')
  .option('--update-secrets', 'copy client secrets that you have regenerated in Keycloak to Vault')
  .option('--rotate-seal-keys', 'give each module a new key for its seals, and keep the old for checking')
  .option('--seal-old-rows', 'have rows with no seal sealed as they stand, once, within three days')
  .option('--app <client id>', "add a client for your customers' web or mobile app")
  .option('--redirect <addresses...>', 'where that app gets people back after they sign in')
  .option('--customers-from <aliases...>', "let these identity providers' users become customers")
  .action((options: ProvisionOptions) => run(async () => (await load.provisioning()).runProvision(options)));

program
  .command('migrate')
  .description("bring modules' schemas up to date, as serve also does")
  .argument('[modules...]', `any of ${SERVICE_NAMES.join(', ')}, or a plugin's (default: all)`)
  .action((names: string[]) => run(async (teardown) => migrate(await pick(SERVICE_NAMES, names), teardown)));

program
  .command('verify')
  .description('reconcile the ledger and check its seals; exits with 1 on a problem')
  .option(
    '--seal <files...>',
    'also check that the heads in these files, such as logs, are still in their chains',
  )
  .action(({ seal = [] }: { seal?: string[] }) =>
    run(async (teardown) =>
      (await import('./commands/verify.command.js')).verify(await pick(SERVICE_NAMES), seal, teardown),
    ),
  );

program
  .command('demo')
  .description('move money through a running development gateway, and leave work in its queues')
  .option('--url <url>', 'the gateway (default: localhost, at Gateway__Port)', httpUrl)
  .action(({ url }: { url?: string }) => run(async () => (await load.devStack()).runDemo(url).then(() => 0)));

// A one-shot container of docker-compose.yml.
program.command('seed', { hidden: true }).action(() => run(async () => (await load.devStack()).runSeed()));

if (process.argv.length <= 2) program.error('error: missing command (see wallet-framework --help)');
program.parse();
