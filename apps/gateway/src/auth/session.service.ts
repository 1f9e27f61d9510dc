import { Injectable } from '@nestjs/common';
import { decode, type JwtPayload } from 'jsonwebtoken';
import {
  BadGateway,
  defineError,
  emailSpellings,
  invalidField,
  invalidFields,
  parseInput,
} from '@app/platform';
import { type Caller, currentContext, keycloakUrls, RevocationList, SettingsStore } from '@app/security';
import { forwardingHeaders } from '../routing/proxy.headers';
import { toUpstreamError, UpstreamAgent } from '../routing/upstream.agent';
import { grantChoice, LoginDto, type LogoutDto } from './auth.dto';

export const UnsupportedGrant = defineError(
  'unsupported_grant_type',
  'invalid',
  'grant_type must be password or refresh_token.',
);

const GRANT_FIELDS = new Map<string, (keyof LoginDto)[]>([
  ['password', ['username', 'password']],
  ['refresh_token', ['refresh_token']],
]);

export interface KeycloakAnswer {
  status: number;
  json: string;
}

@Injectable()
export class SessionService {
  constructor(
    private readonly settings: SettingsStore,
    private readonly revocations: RevocationList,
    private readonly agent: UpstreamAgent,
  ) {}

  /** Keycloak gets a form built here from checked fields, so it cannot read another grant into the request. */
  async logIn(body: unknown): Promise<KeycloakAnswer> {
    // The grant comes first, since another grant's fields would be refused as unknown, which hides the cause.
    const grant = parseInput(grantChoice, body);
    const needed = GRANT_FIELDS.get(grant);
    if (!needed) throw new UnsupportedGrant();
    const input = parseInput(LoginDto.schema, body);
    const missing = needed.filter((name) => input[name] === undefined);
    if (missing.length > 0)
      throw invalidFields(missing.map((field) => ({ field, code: 'required', message: 'is required' })));
    const fields = Object.fromEntries([...needed, 'scope' as const].map((name) => [name, input[name]]));
    const otp = grant === 'password' ? (input.otp ?? input.totp) : undefined;
    const form = { grant_type: grant, client_id: input.client_id, ...fields, otp };
    const answer = await this.post('token', form);
    if (answer.status === 200) return answer;
    // Keycloak knows an address with an international domain only as it was registered.
    const typed = fields.username?.toLowerCase() ?? '';
    for (const username of emailSpellings(typed).filter((spelling) => spelling !== typed)) {
      const other = await this.post('token', { ...form, username });
      if (other.status === 200) return other;
    }
    return answer;
  }

  async logOut({ sessionId, claims }: Caller, input: LogoutDto): Promise<void> {
    const refusal = (): Error =>
      invalidField('refresh_token', 'other_session', 'is not the refresh token of this session');
    // Keycloak ends the session of the refresh token. If that were not the caller's session, theirs would stay open.
    if (!sessionId || claimedSessionOf(input.refresh_token) !== sessionId) throw refusal();
    const { status } = await this.post('logout', {
      // Keycloak takes a refresh token only from the client that it was issued to.
      client_id: input.client_id ?? (typeof claims?.azp === 'string' ? claims.azp : undefined),
      refresh_token: input.refresh_token,
    });
    if (status !== 204) throw refusal();
    // Keycloak's own notice normally arrives first. This does not depend on it.
    this.revocations.revoke({ kind: 'session', id: sessionId, atMs: Date.now() });
  }

  private async post(
    endpoint: 'token' | 'logout',
    fields: Record<string, string | null | undefined>,
  ): Promise<KeycloakAnswer> {
    const { Keycloak } = this.settings.current;
    const { origin, pathname: path } = new URL(keycloakUrls(Keycloak)[endpoint]);
    const form = new URLSearchParams({ client_id: Keycloak.LoginClientId });
    for (const [name, value] of Object.entries(fields)) if (value) form.set(name, value);
    const context = currentContext();
    const headers = {
      ...(context && forwardingHeaders(context)),
      'content-type': 'application/x-www-form-urlencoded',
    };
    try {
      const answer = await this.agent.dispatcher.request({
        origin,
        path,
        method: 'POST',
        headers,
        body: form.toString(),
      });
      const json = await answer.body.text();
      if ([200, 204, 400, 401].includes(answer.statusCode)) return { status: answer.statusCode, json };
      throw new BadGateway({ cause: `Keycloak answered ${answer.statusCode}` });
    } catch (error) {
      throw toUpstreamError('identity', error);
    }
  }
}

/** Unverified: only Keycloak has the key of a refresh token, and it checks the token next. */
function claimedSessionOf(refreshToken: string): unknown {
  try {
    return (decode(refreshToken) as JwtPayload | null)?.sid;
  } catch {
    return undefined;
  }
}
