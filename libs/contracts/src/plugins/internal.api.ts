import type { HttpService } from '@nestjs/axios';
import {
  DomainError,
  type ErrorKind,
  type Host,
  REQUEST_ID_HEADER,
  type ServiceName,
  SERVICES,
  traceHeader,
  Unavailable,
} from '@app/platform';
import { currentContext, messageOf, type ServiceTokenProvider } from '@app/security';

/** The statuses that are about the call. Any other is an outage or a wrong set-up, and no news for a plugin's caller. */
const REFUSALS: Record<number, ErrorKind | undefined> = {
  400: 'invalid',
  404: 'missing',
  409: 'conflict',
  410: 'gone',
  422: 'refused',
};

type Method = 'GET' | 'POST' | 'PUT';

interface Call {
  method: Method;
  url: string;
  headers: Record<string, string>;
  payload?: string;
}

interface Answer {
  status: number;
  data: unknown;
}

/**
 * The internal routes, called as a plugin's module. A module in the same process gets the same request with the
 * same token, only without a connection, so checks, audit records and refusals are alike wherever it runs.
 */
export class InternalApi {
  constructor(
    private readonly host: Host,
    private readonly http: HttpService,
    private readonly tokens: ServiceTokenProvider,
  ) {}

  get<Result>(callee: ServiceName, path: string, query: object = {}): Promise<Result> {
    const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null);
    const search = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    return this.send(callee, 'GET', given.length > 0 ? `${path}?${search.toString()}` : path);
  }

  async send<Result>(callee: ServiceName, method: Method, path: string, body?: object): Promise<Result> {
    if (!this.host.enabled.includes(callee)) throw new Unavailable({ cause: `the ${callee} module is off` });
    const url = `/api/v1/internal/${SERVICES[callee].prefixes[0]}${path}`;
    const requestId = currentContext()?.requestId;
    const headers = {
      ...(body && { 'content-type': 'application/json' }),
      ...traceHeader(),
      ...(requestId && { [REQUEST_ID_HEADER]: requestId }),
    };
    const call = { method, url, headers, payload: body && JSON.stringify(body) };
    const answer = this.host.hosts(callee) ? this.within(call) : this.overHttp(callee, call);
    const { status, data } = await answer.catch((error: unknown) => {
      throw new Unavailable({ cause: `${url}: ${messageOf(error)}` });
    });
    if (status >= 200 && status < 300) return data as Result;

    const { code, detail = '', errors, transactionId } = (data ?? {}) as Record<string, string | undefined>;
    const kind = REFUSALS[status];
    if (kind && code) throw new DomainError(code, kind, detail, { members: { errors, transactionId } });
    throw new Unavailable({ cause: `${url} answered ${status} ${detail}` });
  }

  private overHttp(callee: ServiceName, { method, url, headers, payload }: Call): Promise<Answer> {
    return this.http.axiosRef.request({
      method,
      url: this.host.urlOf(callee) + url,
      headers,
      data: payload,
      validateStatus: null,
    });
  }

  private async within(call: Call): Promise<Answer> {
    const { listener } = this.host;
    if (!listener) throw new Error('the process does not listen yet');
    const attempt = async (token: string): Promise<Answer> => {
      const response = await listener.inject({
        ...call,
        headers: { ...call.headers, authorization: `Bearer ${token}` },
      });
      return { status: response.statusCode, data: response.json() };
    };
    const token = await this.tokens.token();
    const answer = await attempt(token);
    return answer.status === 401 ? attempt(await this.tokens.replace(token)) : answer;
  }
}
