import { parse, serialize } from 'cookie';
import { WEB_APP_NAMES } from '@app/platform';
import type { WebApp } from './web.settings';

const OURS = new RegExp(`^\\s*(?:__Host-)?wallet-(?:${WEB_APP_NAMES.join('|')})(?:-[\\w-]+)?\\s*=`);

const isSecure = (app: WebApp): boolean => app.origin.startsWith('https:');

/** With `__Host-`, a browser lets no other host, not even a subdomain, set the cookie. */
function nameOf(app: WebApp, suffix = ''): string {
  return `${isSecure(app) ? '__Host-' : ''}wallet-${app.name}${suffix}`;
}

function setCookie(
  app: WebApp,
  name: string,
  value: string,
  sameSite: 'lax' | 'strict',
  maxAge?: number,
): string {
  return serialize(name, value, {
    httpOnly: true,
    secure: isSecure(app),
    path: '/',
    sameSite,
    maxAge: value === '' ? 0 : maxAge,
  });
}

export function sessionCookieOf(app: WebApp, header = ''): string | undefined {
  return parse(header)[nameOf(app)];
}

/** It lasts until the browser closes. An empty value removes it. */
export function sessionCookie(app: WebApp, value: string): string {
  return setCookie(app, nameOf(app), value, 'strict');
}

/** Each sign-in under way has a cookie, named by its `state`, so that several tabs can sign in at once. Oldest first. */
export function signInCookiesOf(app: WebApp, header = ''): Map<string, string> {
  const prefix = nameOf(app, '-');
  const cookies = Object.entries(parse(header)).filter(
    ([name]) => name.startsWith(prefix) && OURS.test(`${name}=`),
  );
  return new Map(cookies.map(([name, value = '']) => [name.slice(prefix.length), value]));
}

/** Lax, since a browser sends no strict cookie on its way back from another site. An empty value removes it. */
export function signInCookie(app: WebApp, state: string, value: string, lifeSeconds?: number): string {
  return setCookie(app, nameOf(app, `-${state}`), value, 'lax', lifeSeconds);
}

/** What is left for Keycloak or a service. `__Host-` needs the path `/`, so a browser sends ours everywhere. */
export function withoutOurCookies(header: string): string | undefined {
  const others = header.split(';').filter((pair) => !OURS.test(pair));
  return others.length > 0 ? others.join(';').trim() : undefined;
}
