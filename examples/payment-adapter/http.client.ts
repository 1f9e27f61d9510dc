const ANSWER_WITHIN_MS = 15_000;

export interface Answer<Body> {
  status: number;
  body: Body;
}

/** Throws unless the answer has one of the statuses `expected`. A `body` makes it a POST. */
export async function call<Body>(
  url: string,
  {
    body,
    headers,
    expected = [200],
  }: { body?: object; headers?: Record<string, string>; expected?: number[] } = {},
): Promise<Answer<Body>> {
  const isForm = body instanceof URLSearchParams;
  const response = await fetch(url, {
    method: body ? 'POST' : 'GET',
    headers: { ...(!isForm && { 'content-type': 'application/json' }), ...headers },
    body: isForm ? body : JSON.stringify(body),
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
  });
  const text = await response.text();
  if (!expected.includes(response.status)) throw new Error(`${url} answered ${response.status}: ${text}`);
  return { status: response.status, body: JSON.parse(text) as Body };
}
