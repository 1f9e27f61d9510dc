import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'undici';
import { percentile } from '../rounds';
import type { Caller } from './wrk.load';

const MAX_CONNECTIONS = 256;

/**
 * Sends transfers at a fixed rate, which wrk cannot. Each is timed from when it was due, so a stall counts
 * against every request that it delays.
 */
export async function latencyAt(
  perSecond: number,
  seconds: number,
  gatewayUrl: string,
  customers: Caller[],
): Promise<{ p50Ms: number; p99Ms: number }> {
  const pool = new Pool(gatewayUrl, { connections: MAX_CONNECTIONS });
  const send = async (dueMs: number): Promise<number> => {
    const sender = randomInt(customers.length);
    const receiver = customers[(sender + randomInt(1, customers.length)) % customers.length];
    const { statusCode, body } = await pool.request({
      method: 'POST',
      path: '/api/v1/transactions',
      headers: {
        authorization: `Bearer ${customers[sender]?.token ?? ''}`,
        'content-type': 'application/json',
        'idempotency-key': randomUUID(),
      },
      body: JSON.stringify({
        receiverCustomerNumber: receiver?.customerNumber,
        amount: '1.25',
        currency: 'USD',
      }),
    });
    await body.dump();
    if (statusCode !== 201) throw new Error(`A paced transfer answered ${statusCode}.`);
    return performance.now() - dueMs;
  };

  const startMs = performance.now();
  const sent: Promise<number>[] = [];
  while (sent.length < perSecond * seconds) {
    const dueMs = startMs + (sent.length * 1000) / perSecond;
    if (dueMs > performance.now()) await sleep(1);
    else sent.push(send(dueMs));
  }
  const latenciesMs = await Promise.all(sent);
  await pool.close();
  return { p50Ms: percentile(latenciesMs, 0.5), p99Ms: percentile(latenciesMs, 0.99) };
}
