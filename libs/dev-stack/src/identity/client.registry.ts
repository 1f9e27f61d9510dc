import { randomUUID } from 'node:crypto';
import { randomSecret } from '../host/private.files';
import { sameSecret } from './password.hasher';
import { type Client, findClient, type Realm } from './realm.model';
import { RecordStore } from './record.store';
import { oauthRefusal } from './refusal.error';

const BAD_CLIENT = 'Invalid client or Invalid client credentials';

/** What Keycloak makes up for a client at import. */
interface Registration {
  id: string;
  clientId: string;
  serviceAccountId: string;
  secret?: string;
  /** Those that an administrator has added to the realm file's. */
  addedRedirectUris?: string[];
}

export type RegisteredClient = Client & Registration;

export class ClientRegistry {
  private readonly store: RecordStore<Registration>;

  constructor(
    home: string,
    private readonly realm: Realm,
  ) {
    this.store = new RecordStore(home, 'clients');
  }

  find(clientId: string | undefined): RegisteredClient | undefined {
    const client = findClient(this.realm, clientId);
    if (!client) return undefined;
    const registration =
      this.store.filter((known) => known.clientId === clientId)[0] ??
      this.store.put({
        id: randomUUID(),
        clientId: client.clientId,
        serviceAccountId: randomUUID(),
        secret: client.publicClient ? undefined : randomSecret(),
      });
    const redirectUris = [...(client.redirectUris ?? []), ...(registration.addedRedirectUris ?? [])];
    return { ...client, ...registration, redirectUris };
  }

  /** The realm file's own stay, since they follow the gateway's port from one start to the next. */
  setRedirectUris({ id, clientId, serviceAccountId, secret }: RegisteredClient, uris: string[]): void {
    const shipped = findClient(this.realm, clientId)?.redirectUris ?? [];
    const addedRedirectUris = uris.filter((uri) => !shipped.includes(uri));
    this.store.put({ id, clientId, serviceAccountId, secret, addedRedirectUris });
  }

  findById(id: string): RegisteredClient | undefined {
    return this.find(this.store.get(id)?.clientId);
  }

  authenticate(clientId: string | undefined, secret = ''): RegisteredClient {
    const client = this.find(clientId);
    if (!client) throw oauthRefusal(401, 'invalid_client', BAD_CLIENT);
    if (!client.publicClient && !(client.secret && sameSecret(secret, client.secret))) {
      throw oauthRefusal(401, 'unauthorized_client', BAD_CLIENT);
    }
    return client;
  }
}
