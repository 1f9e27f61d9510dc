import type { Stack } from '@app/dev-stack';
import { eventually, Product } from '../harness';
import type { RunLogs } from './log.search';
import { FLEET_APPS, type Fleet } from './replica.fleet';

const DROPPED_REPLIES = 20;
const KEYCLOAK_RESTARTS = 3;

/** Faults that overlap end in this order. A service starts without Redis and Keycloak, but needs the first two. */
export const HEALING_ORDER = ['needed to start', 'service', 'other'] as const;

export interface FaultKind {
  name: string;
  /** Two faults of one target do not overlap. */
  target: string;
  heals: (typeof HEALING_ORDER)[number];
  /** It can strike only while money moves, and so comes before those that it overlaps. */
  needsTraffic?: boolean;
  /** No money moves while it lasts. It comes last in its wave, so that the others meet transfers in flight. */
  stopsTraffic?: boolean;
  atMost?: number;
  /** Returns what ends the fault. */
  strike(): Promise<() => unknown>;
}

export function droppedReplies(fleet: Fleet): FaultKind {
  return {
    name: "drop the wallet's replies",
    target: 'wallet proxy',
    heals: 'other',
    needsTraffic: true,
    async strike() {
      const fault = fleet.walletProxy.fail('drop-reply', /^POST .*\/postings/, DROPPED_REPLIES);
      await eventually(() => expect(fault.strikes).toBeGreaterThan(2));
      return fault.lift;
    },
  };
}

export function serviceKills(fleet: Fleet): FaultKind[] {
  return FLEET_APPS.map((app) => ({
    name: `kill ${app}`,
    target: app,
    heals: 'service',
    stopsTraffic: app !== 'events' && !fleet.isReplicated(app),
    strike: () => fleet.kill(app).then(() => () => fleet.run([app])),
  }));
}

export function serverFaults({ servers, addresses }: Stack, logs: RunLogs): FaultKind[] {
  const restart = (target: keyof typeof servers) => () => {
    logs.keep(target);
    return servers[target].restart();
  };
  const stop = (target: 'redis' | 'keycloak'): FaultKind => ({
    name: `stop ${target}`,
    target,
    heals: 'other',
    async strike() {
      // Throws if the server has ended by itself, which the restart would hide.
      process.kill(servers[target].current.pid, 0);
      await servers[target].stop();
      return restart(target);
    },
  });
  const hang = (target: 'redis' | 'keycloak'): FaultKind => ({
    name: `hang ${target}`,
    target,
    heals: 'other',
    async strike() {
      servers[target].signal('SIGSTOP');
      return () => servers[target].signal('SIGCONT');
    },
  });
  const killPostgres = async () => {
    // Its backends too, which would otherwise finish their commits.
    const backends = await new Product(addresses).sql('select pid from pg_stat_activity');
    servers.postgres.signal('SIGKILL');
    for (const { pid } of backends) killUnlessEnded(pid);
    return restart('postgres');
  };
  const sealVault = () => servers.vault.current.seal().then(() => servers.vault.current.unseal);
  return [
    {
      name: 'kill postgres',
      target: 'postgres',
      heals: 'needed to start',
      stopsTraffic: true,
      strike: killPostgres,
    },
    { name: 'seal vault', target: 'vault', heals: 'needed to start', strike: sealVault },
    stop('redis'),
    hang('redis'),
    { ...stop('keycloak'), atMost: KEYCLOAK_RESTARTS },
    hang('keycloak'),
  ];
}

function killUnlessEnded(pid: number) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}
