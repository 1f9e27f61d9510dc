export const FAILED_LOGIN = 'failed_login';

/** The reason to log and count for Keycloak's answer at its own `path`, if that answer is a refusal. */
export function refusalOf(method: string, path: string, status: number): string | undefined {
  const tokenRefused = /\/openid-connect\/token\/?$/.test(path) && (status === 400 || status === 401);
  // The login page answers a right password with a redirect, and a wrong one with itself.
  const formRefused = /\/login-actions\/authenticate\/?$/.test(path) && status === 200;
  if (method === 'POST' && (tokenRefused || formRefused)) return FAILED_LOGIN;
  return status === 401 || status === 403 ? 'refused_by_keycloak' : undefined;
}
