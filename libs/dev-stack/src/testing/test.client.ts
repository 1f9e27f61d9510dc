const TIMEOUT_MS = 30_000;

/** A test knows the shape that it expects, and asserts it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Json = any;

export interface TestAnswer {
  status: number;
  headers: Headers;
  /** Parsed if it is JSON, and otherwise the text. */
  body: Json;
}

type HeaderMap = Record<string, string>;

/** One caller. A path is below `/api/v1`, a body is sent as JSON unless it is text already, and no status throws. */
export interface TestClient {
  get(path: string, headers?: HeaderMap): Promise<TestAnswer>;
  post(path: string, body?: unknown, headers?: HeaderMap): Promise<TestAnswer>;
  put(path: string, body?: unknown, headers?: HeaderMap): Promise<TestAnswer>;
  patch(path: string, body?: unknown, headers?: HeaderMap): Promise<TestAnswer>;
  delete(path: string, headers?: HeaderMap): Promise<TestAnswer>;
}

export function testClient(originOf: (path: string) => string, token?: () => Promise<string>): TestClient {
  async function send(method: string, path: string, body: unknown, more?: HeaderMap): Promise<TestAnswer> {
    const sent = new Headers(more);
    if (token) sent.set('authorization', `Bearer ${await token()}`);
    if (body !== undefined && !sent.has('content-type')) sent.set('content-type', 'application/json');
    const response = await fetch(`${originOf(path)}/api/v1${path}`, {
      method,
      headers: sent,
      body: typeof body === 'string' ? body : JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { status, headers } = response;
    const text = await response.text();
    const isJson = text !== '' && /json/.test(headers.get('content-type') ?? '');
    return { status, headers, body: isJson ? (JSON.parse(text) as unknown) : text };
  }
  return {
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
    put: (path, body, headers) => send('PUT', path, body, headers),
    patch: (path, body, headers) => send('PATCH', path, body, headers),
    delete: (path, headers) => send('DELETE', path, undefined, headers),
  };
}

/** Signs in on first use, and again once half of the token's life has passed. */
export function tokenSource(tokenUrl: string, form: Record<string, string>): () => Promise<string> {
  let [token, renewAtMs] = ['', 0];
  return async () => {
    if (Date.now() < renewAtMs) return token;
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(tokenUrl, { method: 'POST', body: new URLSearchParams(form), signal });
    if (!response.ok) throw new Error(`Signing in answered ${response.status}: ${await response.text()}`);
    const grant = (await response.json()) as { access_token: string; expires_in: number };
    [token, renewAtMs] = [grant.access_token, Date.now() + (grant.expires_in * 1000) / 2];
    return token;
  };
}
