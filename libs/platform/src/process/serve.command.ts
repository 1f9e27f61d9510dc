import { isProduction, readEnvironment } from '@app/security';
import type { Teardown } from '../teardown';
import type { AppDefinition } from './app.definition';
import { startProcess } from './process.starter';
import type { LoadOptions } from './settings.loader';

/** What `libs/dev-stack` offers a command: embedded components in place of those that no setting names. */
interface DevStack {
  defaultsForServing: (apps: readonly AppDefinition[], teardown: Teardown) => LoadOptions;
}

/** Runs `load` unless this is production, where a process must load no code that is meant for development. */
export async function outsideProduction<Loaded>(load: () => Promise<Loaded>): Promise<Loaded | undefined> {
  return isProduction(readEnvironment()) ? undefined : load();
}

/** What `wallet-framework serve` and each app's own entry point run. */
export async function serve(
  apps: readonly AppDefinition[],
  teardown: Teardown,
  loadDevStack: () => Promise<DevStack>,
): Promise<'serving'> {
  const devStack = await outsideProduction(loadDevStack);
  await startProcess(apps, teardown, devStack?.defaultsForServing(apps, teardown));
  return 'serving';
}
