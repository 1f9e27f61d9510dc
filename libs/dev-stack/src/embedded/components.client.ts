import { resolve } from 'node:path';
import { refuseProduction } from '../host/production.check';
import { type Lease, leave, takeLease } from './supervisor.client';
import type { Demand, Grant } from './supervisor.protocol';

export interface EmbeddedOptions extends Demand {
  dataDir: string;
}

export interface EmbeddedComponents extends Grant {
  /** For the last user of the data folder, this resolves when everything has stopped. */
  release(): Promise<void>;
}

/** All processes that name one data folder share one PostgreSQL, identity stand-in and mail catcher. */
export async function useEmbeddedComponents({
  dataDir,
  ...demand
}: EmbeddedOptions): Promise<EmbeddedComponents> {
  if (!demand.database && !demand.identity && !demand.mail) return { release: () => Promise.resolve() };
  refuseProduction();
  if (process.platform === 'win32') throw new Error('The embedded components need Linux, macOS or WSL.');

  const dir = resolve(dataDir);
  let released = false;
  let current: Promise<Lease | undefined>;

  async function hold(): Promise<Lease> {
    const lease = await takeLease(dir, demand);
    lease.socket.unref().once('close', () => {
      if (released) return;
      // The supervisor was killed. Its successor brings the components back at the same addresses.
      current = hold().catch((error: unknown) => {
        process.emitWarning(`The embedded components stopped: ${(error as Error).message}`);
        return undefined;
      });
    });
    return lease;
  }

  const first = hold();
  current = first;
  return {
    ...(await first).grant,
    async release(): Promise<void> {
      released = true;
      const lease = await current;
      if (lease) await leave(lease.socket);
    },
  };
}
