import {
  type AdminLogin,
  callbackOf,
  RealmAdmin,
  shippedClient,
  shippedScope,
  type WebApp,
} from '@app/provisioning';

export const REALM = 'wallet-realm';

interface Person {
  email: string;
  password: string;
  firstName: string;
  lastName: string;
  roles: readonly string[];
}

/** What seeding and tests ask of the realm. It works alike on Keycloak and on the stand-in. */
export class KeycloakAdmin extends RealmAdmin {
  constructor(login: AdminLogin) {
    super(login, REALM);
  }

  /** Answers with its secret. Keycloak imports a realm only once, and so lacks the clients of later versions. */
  async ensureClient(clientId: string): Promise<string> {
    // Another process that starts now may add it first. If it is refused for any other cause, it has no secret.
    if (!(await this.client(clientId))) await this.send('POST', '/clients', shippedClient(clientId));
    return this.clientSecret(clientId);
  }

  /** The same for the console's or the app's client, which also learns to send browsers back to `origin`. */
  async ensureWebClient(app: WebApp, origin: string, backchannelUrl: string): Promise<string> {
    const { clientId } = app;
    const callback = callbackOf(app, origin);
    const known = await this.client(clientId);
    if (!known) {
      await this.call('POST', '/clients', {
        ...shippedClient(clientId, { backchannelUrl }),
        redirectUris: [callback],
      });
      const scope = await this.rolesNamed(shippedScope(clientId));
      await this.call('POST', `${await this.clientPath(clientId)}/scope-mappings/realm`, scope);
    } else if (!known.redirectUris?.includes(callback)) {
      await this.call('PUT', `/clients/${known.id}`, {
        redirectUris: [...(known.redirectUris ?? []), callback],
      });
    }
    return this.clientSecret(clientId);
  }

  /** Creates the login if it is missing, sets its password and adds the roles. Returns its id. */
  async ensureUser({ email, password, firstName, lastName, roles }: Person): Promise<string> {
    const credential = { type: 'password', value: password, temporary: false };
    const user = { username: email, email, firstName, lastName, enabled: true, credentials: [credential] };
    const created = await this.send('POST', '/users', user);
    const existed = created.status === 409;
    if (!existed && created.status !== 201) {
      throw new Error(`The login ${email} was refused with ${created.status}: ${created.body}`);
    }

    const id = await this.idOf(email);
    if (existed) await this.call('PUT', `/users/${id}/reset-password`, credential);
    await this.addRoles(id, roles);
    return id;
  }

  async grantRoles(email: string, roles: readonly string[]): Promise<void> {
    await this.addRoles(await this.idOf(email), roles);
  }

  /** Marks the email as verified. Answers with false if it was already. */
  async verifyEmail(email: string): Promise<boolean> {
    const path = `/users/${await this.idOf(email)}`;
    if ((await this.get<{ emailVerified: boolean }>(path)).emailVerified) return false;
    await this.call('PUT', path, { emailVerified: true });
    return true;
  }

  /** Ends all of the user's sessions, each with a back-channel logout. */
  async signOut(email: string): Promise<void> {
    await this.call('POST', `/users/${await this.idOf(email)}/logout`);
  }

  private async addRoles(userId: string, names: readonly string[]): Promise<void> {
    if (names.length === 0) return;
    await this.call('POST', `/users/${userId}/role-mappings/realm`, await this.rolesNamed(names));
  }

  private rolesNamed(names: readonly string[]): Promise<unknown[]> {
    return Promise.all(names.map((name) => this.get(`/roles/${encodeURIComponent(name)}`)));
  }

  async idOf(email: string): Promise<string> {
    const [user] = await this.get<{ id: string }[]>(`/users?exact=true&email=${encodeURIComponent(email)}`);
    if (!user) throw new Error(`The realm has no login ${email}.`);
    return user.id;
  }
}
