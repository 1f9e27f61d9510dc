import { setTimeout as sleep } from 'node:timers/promises';
import { HttpService } from '@nestjs/axios';
import { Injectable, Logger } from '@nestjs/common';
import { type AxiosResponse, isAxiosError, type Method } from 'axios';
import { emailSpellings, invalidField, Unavailable } from '@app/platform';
import { hasRoleFor, keycloakUrls, messageOf, Policy, RevocationList, SettingsStore } from '@app/security';
import { EmailTaken, LoginNotManaged, MailNotConfigured } from '../customer.errors';
import type { LinkKind } from '../customer.tables';
import { fromLastName, type Profile, toLastName } from './profile.rules';

/** Membership gives `wf-customer`, and marks the only logins that this module's client may manage. */
const CUSTOMERS_GROUP = 'customers';
/** Covers a token whose issuer's clock is ahead of this one, by as much as tokens tolerate. */
const CLOCK_MARGIN_MS = 5_000;

const FAILURES = '/attack-detection/brute-force/users';
const SECOND_FACTOR_TYPES = ['otp', 'webauthn'];

export const LINK_LIFE_SECONDS: Record<LinkKind, number> = { reset: 900, verification: 86_400 };

export interface NewLogin extends Profile {
  password: string;
  language?: string | null;
}

/** A login as Keycloak has it. A name or an email that it lacks is an empty string. */
export interface Login extends Profile {
  id: string;
  enabled: boolean;
  emailVerified: boolean;
  /** Another identity provider signs it in. */
  isBrokered: boolean;
  language: string | null;
}

export interface SecondFactor {
  id: string;
  label: string | null;
  createdAt: string;
}

export interface CredentialEvent {
  id: string;
  time: number;
  userId: string;
  /** `code_id` is also the id of the session, if any, in which it was set. */
  details?: { credential_type?: string; code_id?: string };
}

export interface Session {
  id: string;
  /** In milliseconds, rounded down to a second. */
  start: number;
}

/** A login's wrong passwords and codes. The codes are also counted by themselves. */
export interface Failures {
  numFailures: number;
  numSecondaryAuthFailures?: number;
  lastFailure: number;
}

interface User extends Partial<Profile> {
  emailVerified?: boolean;
  enabled?: boolean;
  federatedIdentities?: unknown[];
  attributes?: Record<string, string[] | undefined>;
}

interface Credential {
  id: string;
  type: string;
  userLabel?: string;
  createdDate?: number;
}

interface Refusal {
  field?: string;
  errorMessage?: string;
  error?: string;
  error_description?: string;
  errors?: Refusal[];
}

/** Keycloak has said that its mail server did not take a mail. */
export class MailNotSent extends Unavailable {}

/** Customers' logins in Keycloak. */
@Injectable()
export class LoginDirectory {
  private readonly logger = new Logger(LoginDirectory.name);

  constructor(
    private readonly http: HttpService,
    private readonly settings: SettingsStore,
    private readonly revocations: RevocationList,
  ) {}

  /** The id of the customer login with this email. Keycloak hides staff logins from this client. */
  async find(email: string): Promise<string | undefined> {
    const query = new URLSearchParams({ email, exact: 'true' });
    const { data } = await this.call<{ id: string; email?: string }[]>(
      'GET',
      `/users?${query.toString()}`,
      [200],
    );
    return data.find((user) => user.email?.toLowerCase() === email)?.id;
  }

  /** As `find`, by any spelling of the mailbox. */
  async findMailbox(email: string): Promise<string | undefined> {
    const found = await Promise.all(emailSpellings(email).map((spelling) => this.find(spelling)));
    return found.find(Boolean);
  }

  /** Nothing if it is gone, or is not a customer login. */
  async get(id: string, timeoutMs?: number): Promise<Login | undefined> {
    const { status, data } = await this.call<User>(
      'GET',
      `/users/${id}`,
      [200, 403, 404],
      undefined,
      timeoutMs,
    );
    if (status !== 200) return undefined;
    const {
      email = '',
      enabled = false,
      emailVerified = false,
      firstName = '',
      lastName = '',
      federatedIdentities = [],
    } = data;
    return {
      id,
      email,
      enabled,
      emailVerified,
      firstName,
      lastName: fromLastName(lastName),
      isBrokered: federatedIdentities.length > 0,
      language: data.attributes?.locale?.[0] ?? null,
    };
  }

  /** Oldest first. Nothing if the login is gone, or is not a customer login. */
  async secondFactorsOf(id: string): Promise<SecondFactor[] | undefined> {
    const { status, data } = await this.call<Credential[]>(
      'GET',
      `/users/${id}/credentials`,
      [200, 403, 404],
    );
    if (status !== 200) return undefined;
    return data
      .filter(({ type }) => SECOND_FACTOR_TYPES.includes(type))
      .map(({ id, userLabel = '', createdDate = 0 }) => ({
        id,
        label: userLabel === '' ? null : userLabel,
        createdAt: new Date(createdDate).toISOString(),
      }))
      .sort((one, other) => one.createdAt.localeCompare(other.createdAt));
  }

  async isStaff(id: string): Promise<boolean> {
    const { data } = await this.call<{ name: string }[]>(
      'GET',
      `/users/${id}/role-mappings/realm/composite`,
      [200],
    );
    const roles = data.map(({ name }) => name.toLowerCase());
    return hasRoleFor(Policy.Support, {
      id,
      name: id,
      roles,
      rolePrefix: this.settings.current.Keycloak.RolePrefix,
    });
  }

  /** The new login's id, or nothing if any login, of staff too, has this email. */
  async create({ email, firstName, lastName, password, language }: NewLogin): Promise<string | undefined> {
    const { status, headers, data } = await this.call<Refusal>('POST', '/users', [201, 400, 409], {
      username: email,
      email,
      firstName,
      lastName: toLastName(lastName),
      enabled: true,
      groups: [CUSTOMERS_GROUP],
      ...(language && { attributes: { locale: [language] } }),
      credentials: [{ type: 'password', value: password, temporary: false }],
    });
    if (status === 400) throw errorOf(data, { email, firstName, lastName, password });
    return status === 201 ? String(headers.location).split('/').pop() : undefined;
  }

  /** Changes only what is given. Keycloak has the user name follow the email. */
  async update(
    id: string,
    { lastName, ...rest }: Partial<Profile & Pick<Login, 'emailVerified' | 'enabled'>>,
  ): Promise<void> {
    const changes = { ...rest, lastName: lastName === undefined ? undefined : toLastName(lastName) };
    const { status, data } = await this.call<Refusal>(
      'PUT',
      `/users/${id}`,
      [204, 400, 403, 404, 409],
      changes,
    );
    if (status === 400) throw errorOf(data, changes);
    if (status === 409) throw new EmailTaken();
    if (status !== 204) throw new LoginNotManaged();
  }

  /** Whoever calls holds the customer's lock: Keycloak takes an attribute only with the whole profile. */
  async setLanguage(id: string, language: string): Promise<void> {
    const { email, firstName, lastName, attributes } = (await this.call<User>('GET', `/users/${id}`, [200]))
      .data;
    const profile = { email, firstName, lastName };
    const { status } = await this.call('PUT', `/users/${id}`, [204, 400], {
      ...profile,
      attributes: { ...attributes, locale: [language] },
    });
    // Not thrown, since the rest of a login's check must not depend on it. The next check tries again.
    if (status === 400) this.logger.warn(`Keycloak refused the language of login ${id}`);
  }

  /** Nothing if it has no password, or is not ours to manage. */
  async passwordSetAt(id: string): Promise<Date | undefined> {
    const { status, data } = await this.call<Credential[]>(
      'GET',
      `/users/${id}/credentials`,
      [200, 403, 404],
    );
    const setAtMs = status === 200 && data.find(({ type }) => type === 'password')?.createdDate;
    return setAtMs ? new Date(setAtMs) : undefined;
  }

  /** Has Keycloak mail a link to the login's email. Following either kind verifies that email. */
  async mailLink(id: string, kind: LinkKind): Promise<void> {
    // Without a client, Keycloak would use its built-in one, which the realm turns off.
    const query = new URLSearchParams({
      client_id: this.settings.current.Keycloak.LoginClientId,
      lifespan: String(LINK_LIFE_SECONDS[kind]),
    }).toString();
    const { status, data } = await (kind === 'reset'
      ? this.call<Refusal>(
          'PUT',
          `/users/${id}/execute-actions-email?${query}`,
          [204, 500, 501],
          ['UPDATE_PASSWORD'],
        )
      : this.call<Refusal>('PUT', `/users/${id}/send-verify-email?${query}`, [204, 500, 501]));
    // Development's stand-in for Keycloak. Asking again would not help.
    if (status === 501) throw new MailNotConfigured({ detail: reasonOf(data) });
    if (status === 500) throw new MailNotSent({ cause: `Keycloak's admin API: 500 (${reasonOf(data)})` });
  }

  /** Repeatable. Answers with false for a login that is not this module's to remove. */
  async remove(id: string): Promise<boolean> {
    return (await this.call('DELETE', `/users/${id}`, [204, 403, 404])).status !== 403;
  }

  /** Ends the sessions and their tokens, and lets the customer sign in again. */
  async signOut(id: string): Promise<void> {
    // Tokens are dated in whole seconds, so revoking this second's would also refuse one from a new sign-in.
    // Keycloak's logout below ends the old ones among them.
    this.revocations.revoke({ kind: 'user', id, atMs: Date.now() - 1_000 });
    const { status } = await this.call('POST', `/users/${id}/logout`, [204, 403, 404]);
    if (status === 403) throw new LoginNotManaged();
  }

  /** Stops the tokens already issued, then new logins, then the sessions. Repeatable. */
  async end(id: string): Promise<void> {
    this.revocations.revoke({ kind: 'user', id, atMs: Date.now() + CLOCK_MARGIN_MS });
    if (await this.setEnabled(id, false)) await this.call('POST', `/users/${id}/logout`, [204, 404]);
  }

  /** Lets the customer sign in again. Repeatable. */
  async resume(id: string): Promise<void> {
    // A token from within the margin of a closing would be refused. Tokens are dated in whole seconds.
    const giveUpAtMs = performance.now() + CLOCK_MARGIN_MS + 1_000;
    while (
      performance.now() < giveUpAtMs &&
      this.revocations.covers({ id, name: id, roles: [] }, Math.floor(Date.now() / 1_000) * 1_000)
    )
      await sleep(100);
    await this.setEnabled(id, true);
  }

  /** New credentials, of staff too, since a time by Keycloak's clock. Oldest first, and at most `max` after the `first`. */
  async credentialEvents(fromMs: number, first: number, max: number): Promise<CredentialEvent[]> {
    const query = `type=UPDATE_CREDENTIAL&direction=asc&dateFrom=${fromMs}&first=${first}&max=${max}`;
    return (await this.call<CredentialEvent[]>('GET', `/events?${query}`, [200])).data;
  }

  /** Nothing if the login is gone, or is not a customer login. */
  async sessionsOf(id: string): Promise<Session[] | undefined> {
    const { status, data } = await this.call<Session[]>('GET', `/users/${id}/sessions`, [200, 403, 404]);
    return status === 200 ? data : undefined;
  }

  async failuresOf(id: string): Promise<Failures> {
    return (await this.call<Failures>('GET', `${FAILURES}/${id}`, [200])).data;
  }

  /** Lifts the lock that wrong passwords bring. A login that is disabled stays so. */
  async forgetFailures(id: string): Promise<void> {
    await this.call('DELETE', `${FAILURES}/${id}`, [204]);
  }

  /** Answers whether the login is this module's to manage. */
  private async setEnabled(id: string, enabled: boolean): Promise<boolean> {
    const { status, data } = await this.call<Refusal>('PUT', `/users/${id}`, [204, 400, 403, 404], {
      enabled,
    });
    if (status === 403 || status === 404) {
      this.logger.warn(`Login ${id} is gone or belongs to staff, and was left as it is`);
      return false;
    }
    if (status === 204) return true;
    const error = errorOf(data, {});
    if (error instanceof Unavailable) throw error;
    // No retry would mend this, and the customer's record decides what they may do.
    this.logger.warn(`Login ${id} was not ${enabled ? 'enabled' : 'disabled'}. ${messageOf(error)}`);
    return true;
  }

  private async call<Body>(
    method: Method,
    path: string,
    expected: number[],
    data?: object,
    timeoutMs?: number,
  ): Promise<AxiosResponse<Body>> {
    const url = `${keycloakUrls(this.settings.current.Keycloak).admin}${path}`;
    const validateStatus = (status: number): boolean => expected.includes(status);
    try {
      return await this.http.axiosRef.request<Body>({
        method,
        url,
        data,
        validateStatus,
        ...(timeoutMs && { timeout: timeoutMs }),
      });
    } catch (error) {
      throw new Unavailable({ cause: `Keycloak's admin API: ${messageOf(error)}${adviceIn(error)}` });
    }
  }
}

function adviceIn(error: unknown): string {
  const refusal = isAxiosError<Refusal | undefined>(error) ? error.response?.data : undefined;
  const advice = refusal?.error_description ?? refusal?.errorMessage;
  return advice ? ` (${advice})` : '';
}

function reasonOf({ errorMessage, error, error_description: description }: Refusal): string {
  return description ?? errorMessage ?? error ?? 'no reason given';
}

/**
 * An operator may have made the realm's password policy or user profile stricter than this module's checks. But
 * Keycloak also answers 400 when it cannot store a login, or misses a field that was not `sent`. Neither is the
 * caller's fault.
 */
function errorOf(answer: Refusal, sent: Record<string, unknown>): Error {
  const refusals = answer.errors ?? [answer];
  const refusal = refusals.find((each) => sent[fieldOf(each)] !== undefined);
  if (!refusal) {
    const reasons = refusals.map((each) => `${fieldOf(each)} ${reasonOf(each)}`.trim()).join(', ');
    // A new login that the profile refuses is an outage of registration, until the operator mends the profile.
    return sent.password === undefined && refusals.some(({ field }) => field)
      ? new LoginNotManaged({
          detail: `The login does not fit Keycloak's user profile (${reasons}). An administrator of Keycloak must mend that.`,
        })
      : new Unavailable({ cause: `Keycloak's admin API: 400 (${reasons})` });
  }
  const reason = reasonOf(refusal);
  return invalidField(fieldOf(refusal), 'login_policy', `is refused by the login policy (${reason})`, {
    reason,
  });
}

function fieldOf(refusal: Refusal): string {
  if (refusal.field) return refusal.field === 'username' ? 'email' : refusal.field;
  return /^invalidPassword|^Password policy/i.test(refusal.error ?? refusal.errorMessage ?? '')
    ? 'password'
    : '';
}
