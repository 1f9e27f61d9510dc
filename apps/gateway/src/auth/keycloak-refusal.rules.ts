import type { FastifyRequest } from 'fastify';
import { exchangeOf } from '@app/platform';

export const FAILED_LOGIN = 'failed_login';

/** Marks Keycloak's answer to a login, at its own `path`, for the security log and metric if it is a refusal. */
export function noteFailedLogin(request: FastifyRequest, path: string, status: number): void {
  if (request.method !== 'POST') return;
  const tokenRefused = /\/openid-connect\/token\/?$/.test(path) && (status === 400 || status === 401);
  // The login page answers a right password with a redirect, and a wrong one with itself.
  const formRefused = /\/login-actions\/authenticate\/?$/.test(path) && status === 200;
  if (tokenRefused || formRefused) exchangeOf(request).refusal = FAILED_LOGIN;
}
