import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiClient } from '@app/dev-stack';
import { newPerson } from '../harness';
import { Login } from '../harness/login';

export const ANSWER_WITHIN_MS = 240_000;
const MAX_PAUSE_MS = 1_000;
export const TRY_AGAIN = [502, 503, 504];

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- whatever JSON the product answers
type Json = any;

export interface Call {
  body?: object;
  method?: 'PUT';
  headers?: Record<string, string>;
  /** The statuses that are an answer. Any other but 502, 503 and 504 is a fault of the product. */
  statuses?: number[];
}

/** Calls the gateway, and repeats each call unchanged until it has an answer. */
export class PatientClient {
  /** The cause of each repeat. */
  readonly retries: string[] = [];
  readonly wrongAnswers: string[] = [];
  /** Every password that was sent, and every token that was received. */
  readonly secrets: string[] = [];
  private readonly api = new ApiClient();

  constructor(
    private readonly gatewayUrl: string,
    private readonly signal: AbortSignal,
  ) {}

  async call(path: string, { statuses = [200], ...call }: Call = {}, user?: User) {
    const deadline = Date.now() + ANSWER_WITHIN_MS;
    for (let pauseMs = 100; ; pauseMs = Math.min(pauseMs * 2, MAX_PAUSE_MS)) {
      this.signal.throwIfAborted();
      const answer = await this.api
        .call<Json>(`${this.gatewayUrl}/api/v1${path}`, { ...call, token: await user?.token() })
        .catch(() => undefined);
      // A killed gateway can leave a head without its body.
      const isWhole = answer && Object.keys(answer.body).length > 0;
      if (isWhole && statuses.includes(answer.status)) return answer;
      const cause = isWhole ? `${answer.status} ${answer.body.code ?? answer.body.error}` : 'no answer';
      if (isWhole && !TRY_AGAIN.includes(answer.status)) this.wrongAnswers.push(`${path} answered ${cause}`);
      if (Date.now() > deadline) throw new Error(`${path} never got an answer. The last try: ${cause}`);
      this.retries.push(cause);
      await sleep(pauseMs);
    }
  }
}

/** One person, who signs in again before the token ends, and never twice at once. */
export class User {
  readonly person = newPerson({ password: randomUUID() });
  customerNumber: string;
  private readonly login = new Login(undefined, () => this.signIn());

  constructor(private readonly client: PatientClient) {
    client.secrets.push(this.person.password);
  }

  async register() {
    // 409 is the answer to a repeat whose first try got through.
    await this.client.call('/auth/register', { body: this.person, statuses: [201, 409] });
    this.customerNumber = (await this.call('/customers/me')).body.customerNumber;
    return this;
  }

  call(path: string, call?: Call) {
    return this.client.call(path, call, this);
  }

  /** Every item of a list. Of a long one, `keep` chooses what stays in memory. */
  async all(path: string, keep: (item: Json) => Json = (item) => item) {
    const items: Json[] = [];
    for (let cursor = ''; ;) {
      const { body } = await this.call(`${path}${path.includes('?') ? '&' : '?'}limit=200${cursor}`);
      items.push(...body.items.map(keep));
      if (!body.nextCursor) return items;
      cursor = `&cursor=${encodeURIComponent(body.nextCursor)}`;
    }
  }

  token() {
    return this.login.freshToken();
  }

  async signIn(): Promise<string> {
    const { email: username, password } = this.person;
    // Keycloak refuses a login while it still works on the one that was given up.
    for (let tries = 1; ; tries++) {
      const call = { body: { username, password }, statuses: tries < 5 ? [200, 400, 401] : [200] };
      const { status, body } = await this.client.call('/auth/login', call);
      if (status === 200) {
        this.client.secrets.push(body.access_token, body.refresh_token);
        return body.access_token;
      }
      await sleep(MAX_PAUSE_MS);
    }
  }
}
