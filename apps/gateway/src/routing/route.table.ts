import type { ServiceName } from '@app/platform';

/** What lies below `/api/v{n}/`. `internal` is not here, and so the public port never serves it. */
const API_PREFIXES: Record<string, ServiceName> = {
  customers: 'customer',
  wallets: 'wallet',
  transactions: 'transaction',
  frauds: 'fraud',
  'admin/customers': 'customer',
  'admin/wallets': 'wallet',
  'admin/transactions': 'transaction',
  'admin/fraud': 'fraud',
};

const API_PATH = /^(\/api\/v\d+)\/((?:admin\/|auth\/)?[^/]+)(.*)$/;
const TAKES_PASSWORD = /^\/api\/v\d+\/(?:customers|auth\/register|auth\/login)\/?$/;
const PLAIN_SEGMENTS = /^(?:\/[\w@~-][\w@~.-]*|\/\.[\w-][\w.-]*)*\/?$/;
const READS = ['GET', 'HEAD'];

export interface Route {
  /** For logs and metrics. */
  pattern: string;
  target: ServiceName | 'keycloak';
  /** The path that the target is sent. */
  path: string;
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
  const target = Object.hasOwn(API_PREFIXES, prefix) ? API_PREFIXES[prefix] : undefined;
  if (target) return { pattern: `/api/v{n}/${prefix}/**`, target, path };
  if (path === `/realms/${realm}` || path.startsWith(`/realms/${realm}/`)) {
    return { pattern: `/realms/${realm}/**`, target: 'keycloak', path };
  }
  return isLoginAsset(method, path) ? { pattern: '/resources/**', target: 'keycloak', path } : undefined;
}

/** Which limits a request counts against. `auth` counts against the general one too. */
export function limitOf(method: string, path: string): 'none' | 'general' | 'auth' {
  if (!isPlain(path)) return 'general';
  if (READS.includes(method)) {
    return path.startsWith('/health/') || path === '/docs-json' || isLoginAsset(method, path)
      ? 'none'
      : 'general';
  }
  // Keycloak takes passwords at several paths, so every write to it counts.
  return TAKES_PASSWORD.test(path) || path.startsWith('/realms/') ? 'auth' : 'general';
}

function isLoginAsset(method: string, path: string): boolean {
  return READS.includes(method) && path.startsWith('/resources/');
}
