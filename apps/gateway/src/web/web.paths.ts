import { WEB_APP_NAMES, type WebAppName } from '@app/platform';

const WEB_PATH = new RegExp(`^/(${WEB_APP_NAMES.join('|')})(?:/([^/?]*)|(?=\\?)|$)`);
const ENDPOINTS = ['api', 'assets', 'callback', 'login', 'logo', 'logout', 'session'] as const;
/** What only a page's script asks for. */
const FETCHED: Endpoint[] = ['api', 'logout', 'session'];
const MAX_RETURN_LENGTH = 1_000;

/** Any path that is none of the gateway's is a page, which the application's own router draws. */
export type Endpoint = (typeof ENDPOINTS)[number] | 'page';

export interface WebPath {
  name: WebAppName;
  endpoint: Endpoint;
}

export function webPathOf(url: string): WebPath | undefined {
  const [, name, first] = WEB_PATH.exec(url) ?? [];
  if (!name) return undefined;
  return { name: name as WebAppName, endpoint: ENDPOINTS.find((each) => each === first) ?? 'page' };
}

export function isFetched({ endpoint }: WebPath): boolean {
  return FETCHED.includes(endpoint);
}

/** Where to go after signing in: the page that was asked for if it is this application's, or else its first. */
export function returnPathOf(name: WebAppName, asked: string | null): string {
  const home = `/${name}/`;
  if (!asked?.startsWith(home)) return home;
  // Read as a browser will read it, which resolves dot segments and backslashes.
  const { pathname, search, hash } = new URL(asked, 'http://any.invalid');
  const path = pathname + search + hash;
  const target = webPathOf(pathname);
  return target?.name === name && target.endpoint === 'page' && path.length <= MAX_RETURN_LENGTH
    ? path
    : home;
}
