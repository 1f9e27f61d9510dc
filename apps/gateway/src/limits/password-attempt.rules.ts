import { fromFormOrJson, grantChoice } from '../auth/auth.dto';
import { isRead } from '../routing/route.table';

const LOGIN = /^\/api\/v\d+\/auth\/login\/?$/;
const REGISTRATION = /^\/api\/v\d+\/(?:customers|auth\/register)\/?$/;
const LINKING = /^\/api\/v\d+\/customers\/me\/?$/;
const MAILING = /^\/api\/v\d+\/auth\/(?:password-reset|verification-email)\/?$/;
const KEYCLOAK_TOKEN = /^\/realms\/[^/]+\/protocol\/openid-connect\/token\/?$/;
const KEYCLOAK_SESSION = /^\/realms\/[^/]+\/protocol\/openid-connect\/(?:logout|revoke|userinfo)\/?$/;

const PLAIN_FORM_TYPE = /^application\/x-www-form-urlencoded(?:; ?charset=(?:utf-8|iso-8859-1))?$/i;
const GRANT_WITHOUT_PASSWORD = /^grant_type=(?:refresh_token|authorization_code)$/;
const ITS_OTHER_FIELD =
  /^(?:refresh_token|code|code_verifier|redirect_uri|scope|client_id|client_secret)=[\w%+.~*:/-]*$/;

export interface Attempt {
  method: string;
  path: string;
  contentType?: string;
  /** Parsed, on the gateway's own routes. The bytes, at Keycloak's token endpoint. */
  body?: unknown;
}

export function isTokenEndpoint(url: string): boolean {
  return KEYCLOAK_TOKEN.test(url);
}

/** Whether only its body tells if a request to Keycloak tries a password. */
export function isTokenRequest(method: string, url: string): boolean {
  return method === 'POST' && isTokenEndpoint(url);
}

/** Whether a request counts against the limit on passwords, new accounts and mail. In doubt, it does. */
export function mayTryPassword({ method, path, contentType = '', body }: Attempt): boolean {
  if (isRead(method)) return false;
  if (LOGIN.test(path)) return grantChoice.safeParse(fromFormOrJson(body)).data !== 'refresh_token';
  if (body instanceof Buffer) return !PLAIN_FORM_TYPE.test(contentType) || !isRoutineGrant(body);
  if (MAILING.test(path) || (method === 'POST' && LINKING.test(path))) return true;
  // Keycloak takes passwords at several paths, so every other write to it counts.
  return REGISTRATION.test(path) || (path.startsWith('/realms/') && !KEYCLOAK_SESSION.test(path));
}

/** So strict that Keycloak cannot read another grant, or a password, into the same bytes. */
function isRoutineGrant(form: Buffer): boolean {
  const others = form
    .toString('latin1')
    .split('&')
    .filter((pair) => !ITS_OTHER_FIELD.test(pair));
  return others.length === 1 && GRANT_WITHOUT_PASSWORD.test(others.join());
}
