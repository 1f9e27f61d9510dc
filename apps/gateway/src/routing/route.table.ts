import { SERVICE_NAMES, type ServiceName, SERVICES } from '@app/platform';

/** What lies below `/api/v{n}/`. `internal` is not here, and so the public port never serves it. */
const API_PREFIXES = new Map(
  SERVICE_NAMES.flatMap((name) => SERVICES[name].prefixes.map((prefix) => [prefix, name] as const)),
);

const API_PATH = /^(\/api\/v\d+)\/((?:admin\/|auth\/)?[^/]+)(.*)$/;
const PLAIN_SEGMENTS = /^(?:\/[\w@~-][\w@~.-]*|\/\.[\w-][\w.-]*)*\/?$/;

export interface Route {
  /** For logs and metrics. */
  pattern: string;
  target: ServiceName | 'keycloak';
  /** The path that the target is sent. */
  path: string;
}

export function isRead(method: string): boolean {
  return method === 'GET' || method === 'HEAD';
}

export function pathOf(url: string): string {
  const queryStart = url.indexOf('?');
  return queryStart < 0 ? url : url.slice(0, queryStart);
}

/**
 * A path is accepted only if nothing in it needs decoding or resolving: no percent escape, dot segment, doubled
 * dot or slash, backslash or `;`. Every server then reads it as this table does. No route of ours needs more.
 */
export function isPlain(path: string): boolean {
  return path !== '' && !path.includes('..') && PLAIN_SEGMENTS.test(path);
}

/** `path` must be plain. */
export function routeOf(method: string, path: string, realm: string): Route | undefined {
  const [, version, prefix = '', rest] = API_PATH.exec(path) ?? [];
  if (prefix === 'auth/register' && rest === '' && method === 'POST') {
    return { pattern: '/api/v{n}/auth/register', target: 'customer', path: `${version ?? ''}/customers` };
  }
  const target = API_PREFIXES.get(prefix);
  if (target) return { pattern: `/api/v{n}/${prefix}/**`, target, path };
  if (path === `/realms/${realm}` || path.startsWith(`/realms/${realm}/`)) {
    return { pattern: `/realms/${realm}/**`, target: 'keycloak', path };
  }
  return isLoginAsset(method, path) ? { pattern: '/resources/**', target: 'keycloak', path } : undefined;
}

/** Whether a request counts against no rate limit. */
export function isUnlimited(method: string, path: string): boolean {
  if (!isRead(method) || !isPlain(path)) return false;
  return path.startsWith('/health/') || path === '/docs-json' || isLoginAsset(method, path);
}

function isLoginAsset(method: string, path: string): boolean {
  return isRead(method) && path.startsWith('/resources/');
}
