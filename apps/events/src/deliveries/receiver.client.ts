import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { finished } from 'node:stream/promises';

/** Node gives up an address when it tries the next one, by default after 250 ms: too soon for a distant host. */
const CONNECT_TO_ADDRESS_WITHIN_MS = 3_000;
/** Less than the five seconds after which many servers close an idle connection. */
const IDLE_CONNECTION_MS = 4_000;
/** A short body is read and dropped, so that its connection can be used again. A longer one closes it. */
const MOST_BODY_BYTES = 16_384;
/** Answers of the 1xx kind, which may come before the real one. */
const MOST_INTERIM_ANSWERS = 5;

/**
 * Posts to receivers. It follows no redirect, and uses no proxy. It is Node's own client, since undici takes a
 * `100 Continue` that it did not ask for as a broken connection.
 */
export class ReceiverClient {
  private readonly plain: http.Agent;
  private readonly secure: https.Agent;

  constructor(lookup: LookupFunction) {
    const options = {
      lookup,
      keepAlive: true,
      timeout: IDLE_CONNECTION_MS,
      autoSelectFamilyAttemptTimeout: CONNECT_TO_ADDRESS_WITHIN_MS,
    };
    this.plain = new http.Agent(options);
    this.secure = new https.Agent(options);
  }

  /** Resolves when the answer's head has come. Finish with `dropBody`. */
  post(
    url: URL,
    headers: Record<string, string>,
    body: string,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const [client, agent] = url.protocol === 'https:' ? [https, this.secure] : [http, this.plain];
    return new Promise((resolve, reject) => {
      const request = client.request(url, { method: 'POST', agent, headers, signal }, resolve);
      let interimAnswers = 0;
      request.on('information', () => {
        if ((interimAnswers += 1) > MOST_INTERIM_ANSWERS)
          request.destroy(new Error('Too many interim answers'));
      });
      // A receiver that switches protocols ends the request with neither an answer nor an error.
      request.on('error', reject).on('close', () => reject(new Error('No answer')));
      request.end(body);
    });
  }

  close(): void {
    this.plain.destroy();
    this.secure.destroy();
  }
}

/** Never rejects: the status has already said all that counts. */
export function dropBody(answer: IncomingMessage): Promise<void> {
  let bytes = 0;
  answer.on('data', (chunk: Buffer) => {
    if ((bytes += chunk.length) > MOST_BODY_BYTES) answer.destroy();
  });
  return finished(answer).catch(() => undefined);
}
