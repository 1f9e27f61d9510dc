import { collectDefaultMetrics, Counter, Gauge, Histogram } from 'prom-client';
import type { Security } from '@app/security';

export const requestSeconds = new Histogram({
  name: 'wallet_http_request_duration_seconds',
  help: 'Time taken to answer requests.',
  labelNames: ['method', 'route', 'status'],
  buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
});

export const accessRefusals = new Counter({
  name: 'wallet_access_refusals_total',
  help: 'Requests refused with 401, 403 or 429, and failed logins.',
  labelNames: ['status', 'reason'],
});

const tokenRefreshes = new Counter({
  name: 'wallet_service_token_refreshes_total',
  help: 'Requests to Keycloak for a service token.',
  labelNames: ['client', 'outcome'],
});

const vaultReloads = new Counter({
  name: 'wallet_vault_reloads_total',
  help: 'Reloads of secrets from Vault.',
  labelNames: ['outcome'],
});

export function startMetrics(security: Security, clients: string[]): void {
  collectDefaultMetrics();
  // A counter that first appears at 1 shows no increase, and so its first failure would raise no alert.
  for (const outcome of ['ok', 'failed']) {
    vaultReloads.inc({ outcome }, 0);
    for (const client of clients) tokenRefreshes.inc({ client, outcome }, 0);
  }
  const { redis } = security;
  if (redis) {
    new Gauge({
      name: 'wallet_redis_up',
      help: '1 while Redis takes writes; 0 while replicas share no logouts or limits through it.',
      collect(): void {
        this.set(Number(redis.isUp));
      },
    });
  }
  security.on('serviceToken', (client, outcome) => tokenRefreshes.inc({ client, outcome }));
  security.settings.on('reload', (outcome) => vaultReloads.inc({ outcome }));
}
