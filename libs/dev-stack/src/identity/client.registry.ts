import { randomUUID } from 'node:crypto';
import { randomSecret } from '../host/private.files';
import { sameSecret } from './password.hasher';
import { type Client, findClient, type Realm } from './realm.model';
import { RecordStore } from './record.store';
import { oauthRefusal } from './refusal.error';

/** An added client is like this one. */
const MODEL_SERVICE = 'payments-client';
const BAD_CLIENT = 'Invalid client or Invalid client credentials';

/** What Keycloak makes up for a client at import. */
interface Registration {
  id: string;
  clientId: string;
  serviceAccountId: string;
  secret?: string;
  /** Those that an administrator has added to the realm file's. */
  addedRedirectUris?: string[];
  /** A service's client that an administrator has added. */
  isAdded?: true;
}

export type RegisteredClient = Client & Registration;

function registrationOf({ clientId, publicClient }: Client): Registration {
  return {
    id: randomUUID(),
    clientId,
    serviceAccountId: randomUUID(),
    secret: publicClient ? undefined : randomSecret(),
  };
}

export class ClientRegistry {
  private readonly store: RecordStore<Registration>;

  constructor(
    home: string,
    private readonly realm: Realm,
  ) {
    this.store = new RecordStore(home, 'clients');
  }

  find(clientId: string | undefined): RegisteredClient | undefined {
    const [known] = this.store.filter((each) => each.clientId === clientId);
    const client = findClient(this.realm, known?.isAdded ? MODEL_SERVICE : clientId);
    if (!client) return undefined;
    const registration = known ?? this.store.put(registrationOf(client));
    const redirectUris = [...(client.redirectUris ?? []), ...(registration.addedRedirectUris ?? [])];
    return { ...client, ...registration, redirectUris };
  }

  addService(clientId: string): void {
    this.store.put({ ...registrationOf({ clientId }), isAdded: true });
  }

  /** The realm file's own stay, since they follow the gateway's port from one start to the next. */
  setRedirectUris(
    { id, clientId, serviceAccountId, secret, isAdded }: RegisteredClient,
    uris: string[],
  ): void {
    const shipped = findClient(this.realm, clientId)?.redirectUris ?? [];
    const addedRedirectUris = uris.filter((uri) => !shipped.includes(uri));
    this.store.put({ id, clientId, serviceAccountId, secret, isAdded, addedRedirectUris });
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
