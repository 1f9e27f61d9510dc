import { setTimeout as sleep } from 'node:timers/promises';
import nodeVault from 'node-vault';
import type { VaultSettings } from './security.settings';

const TIMEOUT_MS = 5_000;
const RETRY_PAUSES_MS = [100, 400];
/** A standby that has not caught up, a rate limit, and an election or a restart behind a load balancer. */
const PASSING_STATUSES = [412, 429, 500, 502, 503, 504];

/** A client with no token. */
export function vaultClient({ Address, Namespace }: VaultSettings): nodeVault.client {
  const client = nodeVault({
    endpoint: Address,
    namespace: Namespace,
    // Stated here because any VAULT_SKIP_VERIFY in the environment would turn certificate checks off.
    requestOptions: { timeout: TIMEOUT_MS, strictSSL: true },
  });
  // The client has just picked up VAULT_TOKEN, if there is one. Only the settings may name a token.
  client.token = '';
  return client;
}

export function statusOf(error: unknown): number | undefined {
  return (error as { response?: { statusCode?: number } }).response?.statusCode;
}

/** Whether Vault has said nothing against the request, so that the same one may succeed later. */
export function mayPass(error: unknown): boolean {
  const status = statusOf(error);
  return status === undefined || PASSING_STATUSES.includes(status);
}

/** Repeats a request twice at most. A time-out has taken long enough already, and is not repeated. */
export async function persistently<Answer>(request: () => Promise<unknown>): Promise<Answer> {
  for (const pauseMs of RETRY_PAUSES_MS) {
    try {
      return (await request()) as Answer;
    } catch (error) {
      if (!mayPass(error) || (error as { code?: string }).code === 'ECONNABORTED') throw error;
      await sleep(pauseMs);
    }
  }
  return (await request()) as Answer;
}
