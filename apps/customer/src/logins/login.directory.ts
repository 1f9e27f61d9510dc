import { HttpService } from '@nestjs/axios';
import { Injectable, Logger } from '@nestjs/common';
import type { AxiosResponse, Method } from 'axios';
import { invalidField, Unavailable } from '@app/platform';
import { keycloakUrls, messageOf, RevocationList, SettingsStore } from '@app/security';

/** Membership gives `wf-customer`, and marks the only logins that this module's client may manage. */
const CUSTOMERS_GROUP = 'customers';
/** Keycloak's default user profile lets nobody sign in without a last name. */
const NO_LAST_NAME = '-';
/** Covers a token whose issuer's clock is ahead of this one. */
const CLOCK_MARGIN_MS = 60_000;

export interface NewLogin {
  email: string;
  firstName: string;
  lastName: string;
  password: string;
}

interface Refusal {
  field?: string;
  errorMessage?: string;
  error?: string;
  error_description?: string;
  errors?: Refusal[];
}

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
    const { data } = await this.call<{ id: string; email?: string }[]>('GET', `?${query.toString()}`, [200]);
    return data.find((user) => user.email?.toLowerCase() === email)?.id;
  }

  /** The new login's id, or nothing if any login, of staff too, has this email. */
  async create({ email, firstName, lastName, password }: NewLogin): Promise<string | undefined> {
    const { status, headers, data } = await this.call<Refusal>('POST', '', [201, 400, 409], {
      username: email,
      email,
      firstName,
      lastName: lastName || NO_LAST_NAME,
      enabled: true,
      groups: [CUSTOMERS_GROUP],
      credentials: [{ type: 'password', value: password, temporary: false }],
    });
    if (status === 400) throw toInputError(data.errors?.[0] ?? data);
    return status === 201 ? String(headers.location).split('/').pop() : undefined;
  }

  async remove(id: string): Promise<void> {
    await this.call('DELETE', `/${id}`, [204, 404]);
  }

  /** Stops the tokens already issued, then new logins, then the sessions. Repeatable. */
  async end(id: string): Promise<void> {
    this.revocations.revoke({ kind: 'user', id, atMs: Date.now() + CLOCK_MARGIN_MS });
    const { status } = await this.call('PUT', `/${id}`, [204, 403, 404], { enabled: false });
    if (status === 204) await this.call('POST', `/${id}/logout`, [204, 404]);
    else this.logger.warn(`Login ${id} is gone or belongs to staff, and was left as it is`);
  }

  private async call<Body>(
    method: Method,
    path: string,
    expected: number[],
    data?: object,
  ): Promise<AxiosResponse<Body>> {
    const url = `${keycloakUrls(this.settings.current.Keycloak).admin}/users${path}`;
    const validateStatus = (status: number): boolean => expected.includes(status);
    try {
      return await this.http.axiosRef.request<Body>({ method, url, data, validateStatus });
    } catch (error) {
      throw new Unavailable({ cause: `Keycloak's admin API: ${messageOf(error)}` });
    }
  }
}

/** An operator may have made the realm's password policy or user profile stricter than this module's checks. */
function toInputError({ field, errorMessage, error, error_description: description }: Refusal): Error {
  const reason = description ?? errorMessage ?? error ?? 'no reason given';
  return invalidField(
    field === 'username' ? 'email' : (field ?? 'password'),
    `is refused by the login policy (${reason})`,
  );
}
