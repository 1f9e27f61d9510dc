import { type AdminLogin, AdminSession, type Reply } from './admin.session';
import type { Client, Realm } from './realm.file';

/** Keycloak's admin API for one realm. Each `path` is below that realm's. */
export class RealmAdmin {
  private readonly session: AdminSession;

  constructor(
    login: AdminLogin,
    readonly realm: string,
  ) {
    this.session = new AdminSession(login);
  }

  async create(realm: object): Promise<void> {
    bodyOf('POST /admin/realms', await this.session.send('POST', '/admin/realms', realm));
    this.session.forgetToken();
  }

  /** Keycloak resets some of what an update leaves out, so the whole realm is sent back. */
  async update(change: (realm: Realm) => Partial<Realm>): Promise<void> {
    const realm = await this.get<Realm>('');
    await this.call('PUT', '', { ...realm, ...change(realm) });
  }

  async loginThemes(): Promise<string[]> {
    const info = bodyOf('GET /admin/serverinfo', await this.session.send('GET', '/admin/serverinfo'));
    const { themes } = JSON.parse(info) as { themes?: { login?: { name: string }[] } };
    return (themes?.login ?? []).map(({ name }) => name);
  }

  async client(clientId: string): Promise<(Client & { id: string }) | undefined> {
    const query = `/clients?clientId=${encodeURIComponent(clientId)}`;
    return (await this.find<(Client & { id: string })[]>(query))?.[0];
  }

  async clientPath(clientId: string): Promise<string> {
    const client = await this.client(clientId);
    if (!client) throw new Error(`The realm has no client ${clientId}.`);
    return `/clients/${client.id}`;
  }

  async clientSecret(clientId: string): Promise<string> {
    const { value } = await this.get<{ value?: string }>(`${await this.clientPath(clientId)}/client-secret`);
    if (!value) throw new Error(`The realm's client ${clientId} has no secret.`);
    return value;
  }

  /** Nothing, if nothing is there. */
  async find<Body>(path: string): Promise<Body | undefined> {
    const reply = await this.send('GET', path);
    return reply.status === 404 ? undefined : (JSON.parse(bodyOf(`GET ${path}`, reply)) as Body);
  }

  async get<Body>(path: string): Promise<Body> {
    return JSON.parse(await this.call('GET', path)) as Body;
  }

  async call(method: string, path: string, body?: unknown): Promise<string> {
    return bodyOf(`${method} ${path}`, await this.send(method, path, body));
  }

  protected send(method: string, path: string, body?: unknown): Promise<Reply> {
    return this.session.send(method, `/admin/realms/${this.realm}${path}`, body);
  }
}

function bodyOf(request: string, { status, body }: Reply): string {
  if (status >= 300) throw new Error(`Keycloak refused ${request} with ${status}: ${body.slice(0, 500)}`);
  return body;
}
