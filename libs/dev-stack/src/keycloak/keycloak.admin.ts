import { findClient, readRealm } from '../identity/realm.model';
import { type AdminLogin, AdminSession } from './admin.session';

export const REALM = 'wallet-realm';

interface Person {
  email: string;
  password: string;
  firstName: string;
  lastName: string;
  roles: readonly string[];
}

/** What seeding and tests ask of the realm. It works alike on Keycloak and on the stand-in. */
export class KeycloakAdmin {
  private readonly session: AdminSession;

  constructor(login: AdminLogin) {
    this.session = new AdminSession(login);
  }

  async clientSecret(clientId: string): Promise<string> {
    const [client] = await this.get<{ id: string }[]>(`/clients?clientId=${encodeURIComponent(clientId)}`);
    const secret = client && (await this.get<{ value?: string }>(`/clients/${client.id}/client-secret`));
    if (!secret?.value) throw new Error(`The realm has no client ${clientId} with a secret.`);
    return secret.value;
  }

  /** Answers with its secret. Keycloak imports a realm only once, and so lacks the clients of later versions. */
  async ensureClient(clientId: string): Promise<string> {
    const known = await this.get<unknown[]>(`/clients?clientId=${encodeURIComponent(clientId)}`);
    if (known.length === 0) await this.call('POST', '/clients', findClient(readRealm({}), clientId));
    return this.clientSecret(clientId);
  }

  /** Creates the login if it is missing, sets its password and adds the roles. Returns its id. */
  async ensureUser({ email, password, firstName, lastName, roles }: Person): Promise<string> {
    const credential = { type: 'password', value: password, temporary: false };
    const user = { username: email, email, firstName, lastName, enabled: true, credentials: [credential] };
    const created = await this.session.send('POST', `/admin/realms/${REALM}/users`, user);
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

  /** Ends all of the user's sessions, each with a back-channel logout. */
  async signOut(email: string): Promise<void> {
    await this.call('POST', `/users/${await this.idOf(email)}/logout`);
  }

  private async addRoles(userId: string, names: readonly string[]): Promise<void> {
    if (names.length === 0) return;
    const roles = await Promise.all(names.map((name) => this.get(`/roles/${encodeURIComponent(name)}`)));
    await this.call('POST', `/users/${userId}/role-mappings/realm`, roles);
  }

  async idOf(email: string): Promise<string> {
    const [user] = await this.get<{ id: string }[]>(`/users?exact=true&email=${encodeURIComponent(email)}`);
    if (!user) throw new Error(`The realm has no login ${email}.`);
    return user.id;
  }

  /** `path` is below the realm's admin API. */
  async get<T>(path: string): Promise<T> {
    return JSON.parse(await this.call('GET', path)) as T;
  }

  async call(method: string, path: string, body?: unknown): Promise<string> {
    const reply = await this.session.send(method, `/admin/realms/${REALM}${path}`, body);
    if (reply.status >= 300)
      throw new Error(`${method} ${path} was refused with ${reply.status}: ${reply.body}`);
    return reply.body;
  }
}
