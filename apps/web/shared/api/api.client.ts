import createClient from 'openapi-fetch';
import { ApiProblem } from './api.problem';
import type { components, paths } from './api.types';
import { BASE_PATH, gatewayFetch } from './gateway.fetch';

export type Schemas = components['schemas'];

export const api = createClient<paths>({ baseUrl: BASE_PATH, fetch: gatewayFetch });

/** The body of a good answer. Anything else is thrown as an `ApiProblem`: `unwrap(api.GET('/api/v1/wallets'))`. */
export async function unwrap<Body>(
  sent: Promise<{ data?: Body; error?: unknown; response: Response }>,
): Promise<Body> {
  const { data, error, response } = await sent.catch(() => {
    throw new ApiProblem(0, null);
  });
  if (!response.ok) throw new ApiProblem(response.status, error);
  return data as Body;
}

/** For a request whose path is not known until it is sent, or is not the API's. The path is below `BASE_PATH`. */
export function send(path: string, init: RequestInit = {}): Promise<{ body: unknown; headers: Headers }> {
  return unwrap(
    gatewayFetch(new Request(BASE_PATH + path, init)).then(async (response) => {
      if (!response.ok) return { response, error: (await response.json().catch(() => null)) as unknown };
      const body: unknown = response.status === 204 ? undefined : await response.json();
      return { response, data: { body, headers: response.headers } };
    }),
  );
}
