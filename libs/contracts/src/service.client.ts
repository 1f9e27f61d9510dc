import type { HttpService } from '@nestjs/axios';
import { REQUEST_ID_HEADER, SHARED_REQUEST_IDS_HEADER, traceHeader, Unavailable } from '@app/platform';
import { currentContext, messageOf } from '@app/security';

/** A `bigint` travels as text. */
function toJson(body: object): string {
  return JSON.stringify(body, (_, value: unknown) => (typeof value === 'bigint' ? value.toString() : value));
}

/** The HTTP side of a contract. Refusals are results, so an outage is the only error that a caller expects. */
export abstract class ServiceClient {
  constructor(
    private readonly http: HttpService,
    private readonly baseUrl: string,
  ) {}

  protected async call<Result>(path: string, body: object): Promise<Result> {
    const url = `${this.baseUrl}/api/v1/internal/${path}`;
    const { requestId, sharedRequestIds = [] } = currentContext() ?? {};
    const headers = {
      'content-type': 'application/json',
      ...traceHeader(),
      ...(requestId && { [REQUEST_ID_HEADER]: requestId }),
      ...(sharedRequestIds.length > 0 && { [SHARED_REQUEST_IDS_HEADER]: sharedRequestIds.join(',') }),
    };
    const { status, data } = await this.http.axiosRef
      .post<Result>(url, Buffer.from(toJson(body)), { headers, validateStatus: null })
      .catch((error: unknown) => {
        throw new Unavailable({ cause: `${url}: ${messageOf(error)}` });
      });
    if (status >= 200 && status < 300) return data;

    const cause = `${url} answered ${status} ${(data as { detail?: string } | null)?.detail ?? ''}`;
    // These are no outage, and may be the fault of one item of a batch, as they would be within one process.
    throw [400, 409, 500].includes(status) ? new Error(cause) : new Unavailable({ cause });
  }
}
