export const FAILED_LOGIN = 'failed_login';

/** The reason to log and count for Keycloak's answer at its own `path`, if that answer is a refusal. */
export function refusalOf(method: string, path: string, status: number): string | undefined {
  const tokenRefused = /\/openid-connect\/token\/?$/.test(path) && (status === 400 || status === 401);
  // A sign-in that is complete gets a redirect. Of those that get a page, `isNextStep` tells which were not refused.
  const formRefused = /\/login-actions\/authenticate\/?$/.test(path) && status === 200;
  if (method === 'POST' && (tokenRefused || formRefused)) return FAILED_LOGIN;
  return status === 401 || status === 403 ? 'refused_by_keycloak' : undefined;
}

/**
 * Whether the page that answers a login form asks for something else, such as a one-time code after a right password.
 * In every theme and language, a form's address names its step, and a refusal shows the same step again.
 */
export function isNextStep(url: string, page: string): boolean {
  const sent = new URLSearchParams(url.slice(url.indexOf('?') + 1)).get('execution');
  const shown = /\saction="[^"]*[?&;]execution=([\w-]+)/.exec(page)?.[1];
  return sent !== null && shown !== undefined && shown !== sent;
}
