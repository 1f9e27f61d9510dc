/** `/console` or `/app`. */
export const BASE_PATH = import.meta.env.BASE_URL.slice(0, -1);

const ANSWER_TIMEOUT_MS = 30_000;
/** Twice what the gateway gives a file, so that its own answer comes first. */
const UPLOAD_TIMEOUT_MS = 600_000;
const LAST_READS_MS = 2_000;
const REPORT_ACTIVITY_AFTER_MS = 10_000;

/** Fires `check` when the session should be read again. */
export const gatewayEvents = new EventTarget();

// Only a request that follows something that the person did keeps their session alive. Deciding it here, and not
// at each call, means that no screen's polling or refetching can forget to say so.
let hasActed = true;
let reportedAtMs = performance.now();
function noteActivity(): void {
  hasActed = true;
  if (performance.now() - reportedAtMs < REPORT_ACTIVITY_AFTER_MS) return;
  // Filling in a form sends nothing by itself.
  reportedAtMs = performance.now();
  gatewayEvents.dispatchEvent(new Event('check'));
}
for (const type of ['pointerdown', 'keydown', 'input', 'wheel', 'click', 'popstate'])
  addEventListener(type, noteActivity, { capture: true, passive: true });

let shownUser: string | undefined;

/** Tabs share a cookie. With this, the gateway refuses to act as someone who has signed in since in another tab. */
export function actOnlyAs(userId: string | undefined): void {
  shownUser ??= userId;
}

const readsUnderWay = new Set<Promise<Response>>();
let readsMayGoOn = Promise.resolve();

/** For what ends the session: the page's polling would meet a 401. Reads wait from now on, unless `end` fails. */
export async function withReadsStopped(end: () => Promise<unknown>): Promise<void> {
  let goOn = (): void => undefined;
  readsMayGoOn = new Promise((resolve) => (goOn = resolve));
  await Promise.race([
    Promise.allSettled(readsUnderWay),
    new Promise((resolve) => setTimeout(resolve, LAST_READS_MS)),
  ]);
  await end().catch((error: unknown) => {
    goOn();
    throw error;
  });
}

export async function gatewayFetch(request: Request): Promise<Response> {
  if (request.method !== 'GET') return fetchNow(request);
  await readsMayGoOn;
  const read: Promise<Response> = fetchNow(request).finally(() => readsUnderWay.delete(read));
  readsUnderWay.add(read);
  return read;
}

async function fetchNow(request: Request): Promise<Response> {
  request.headers.set('X-Requested-With', 'fetch');
  if (shownUser && new URL(request.url).pathname.startsWith(`${BASE_PATH}/api/`)) {
    request.headers.set('X-Shown-User', shownUser);
  }
  if (hasActed) reportedAtMs = performance.now();
  else request.headers.set('X-Background', '1');
  hasActed = false;
  // The limit is on the wait for an answer to begin, so that a long download is not cut off.
  const late = new AbortController();
  const isUpload = request.headers.get('Content-Type') === 'application/octet-stream';
  const timer = setTimeout(() => late.abort(), isUpload ? UPLOAD_TIMEOUT_MS : ANSWER_TIMEOUT_MS);
  try {
    const response = await fetch(request, { signal: late.signal });
    if (response.status === 401) gatewayEvents.dispatchEvent(new Event('check'));
    return response;
  } finally {
    clearTimeout(timer);
  }
}
