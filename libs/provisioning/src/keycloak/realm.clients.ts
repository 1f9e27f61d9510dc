import {
  applicationOf,
  BACK_CHANNEL_ATTRIBUTE,
  type Client,
  LOGIN_CLIENT,
  type Mapper,
  type RealmAddresses,
  shippedClient,
  shippedRealm,
} from './realm.file';
import type { RealmWork } from './realm.work';

/** Tells the services how a person signed in. */
const AMR_MAPPER: Mapper = {
  name: 'sign-in methods',
  protocol: 'openid-connect',
  protocolMapper: 'oidc-amr-mapper',
  config: { 'access.token.claim': 'true', 'id.token.claim': 'true' },
};

export interface OwnApp {
  clientId: string;
  redirectUris: string[];
}

export async function ensureShippedClients(work: RealmWork, addresses: RealmAddresses): Promise<void> {
  const frontendUrl = (await work.realm())?.attributes.frontendUrl;
  const { clients } = shippedRealm({ ...addresses, publicUrl: addresses.publicUrl ?? frontendUrl });
  // Those without mappers are Keycloak's own, and the console's and the app's have a step to themselves.
  for (const client of clients.filter((each) => each.protocolMappers && !applicationOf(each)))
    await ensureClient(work, client, addresses.publicUrl ? client.redirectUris : []);

  const { backchannelUrl } = addresses;
  const before = await backchannelOf(work);
  if (!backchannelUrl || before === backchannelUrl) return;
  // Apps' clients took their address from the login client, and follow it. It goes last, as it tells what is left.
  const isFollower = ({ clientId, attributes }: Client): boolean =>
    clientId !== LOGIN_CLIENT && before !== undefined && attributes?.[BACK_CHANNEL_ATTRIBUTE] === before;
  const all = await allClients(work);
  for (const { id, clientId } of [
    ...all.filter(isFollower),
    ...all.filter((each) => each.clientId === LOGIN_CLIENT),
  ]) {
    await work.change(`send the logouts of ${clientId} to ${backchannelUrl}`, () =>
      work.admin.call('PUT', `/clients/${id}`, { attributes: { [BACK_CHANNEL_ATTRIBUTE]: backchannelUrl } }),
    );
  }
}

/** A web or mobile app for customers. It never sees a password, and its tokens carry no staff role. */
export async function ensureOwnApp(
  work: RealmWork,
  { clientId, redirectUris }: OwnApp,
  addresses: RealmAddresses,
): Promise<void> {
  const model = shippedClient(LOGIN_CLIENT, {
    backchannelUrl: addresses.backchannelUrl ?? (await backchannelOf(work)),
  });
  const wanted = {
    ...model,
    clientId,
    description: 'An app for customers',
    directAccessGrantsEnabled: false,
    fullScopeAllowed: false,
    redirectUris,
    attributes: { ...model.attributes, 'post.logout.redirect.uris': '+' },
  };
  await ensureClient(work, wanted, redirectUris);
  await ensureScope(work, clientId, ['wf-customer']);
}

export async function ensureScope(work: RealmWork, clientId: string, roles: string[]): Promise<void> {
  const client = await work.admin.client(clientId);
  if (client?.fullScopeAllowed) {
    work.note(`the tokens of ${clientId} carry all of a person's roles, staff roles too`);
    return;
  }
  for (const role of roles)
    await work.ensureListed(
      `let ${clientId} carry the role ${role}`,
      client && `/clients/${client.id}/scope-mappings/realm`,
      `/roles/${role}`,
    );
}

/** For the clients that the operator has made for this API, through which staff could otherwise prove no code. */
export async function ensureMethodMappers(work: RealmWork): Promise<void> {
  const audience = shippedClient(LOGIN_CLIENT).protocolMappers ?? [];
  for (const client of await allClients(work)) {
    const isForApi = client.protocolMappers?.some((has) => audience.some((each) => isSame(has, each)));
    const signsPeopleIn = client.standardFlowEnabled === true || client.directAccessGrantsEnabled === true;
    if (isForApi && signsPeopleIn && client.clientId !== LOGIN_CLIENT)
      await ensureMappers(work, client, [AMR_MAPPER]);
  }
}

async function ensureMappers(
  work: RealmWork,
  client: Client & { id: string },
  mappers: Mapper[],
): Promise<void> {
  for (const mapper of mappers.filter((each) => !client.protocolMappers?.some((has) => isSame(has, each))))
    await work.change(`give ${client.clientId} the mapper "${mapper.name}"`, () =>
      work.admin.call('POST', `/clients/${client.id}/protocol-mappers/models`, mapper),
    );
}

async function allClients({ admin }: RealmWork): Promise<(Client & { id: string })[]> {
  return (await admin.find<(Client & { id: string })[]>('/clients')) ?? [];
}

export async function backchannelOf({ admin }: RealmWork): Promise<string | undefined> {
  return (await admin.client(LOGIN_CLIENT))?.attributes?.[BACK_CHANNEL_ATTRIBUTE];
}

/** A client that exists only gains what it lacks: mappers, an address for logouts, and `redirectUris`. */
export async function ensureClient(
  work: RealmWork,
  wanted: Client,
  redirectUris: string[] = [],
): Promise<void> {
  const { admin } = work;
  const { clientId } = wanted;
  const mappers = [...(wanted.protocolMappers ?? []), ...(wanted.standardFlowEnabled ? [AMR_MAPPER] : [])];
  const client = await admin.client(clientId);
  if (!client)
    return work.change(`add the client ${clientId}`, () =>
      admin.call('POST', '/clients', { ...wanted, protocolMappers: mappers }),
    );

  const path = `/clients/${client.id}`;
  await ensureMappers(work, client, mappers);

  const known = client.redirectUris ?? [];
  const added = redirectUris.filter((uri) => !known.includes(uri));
  if (added.length > 0)
    await work.change(`let ${clientId} redirect to ${added.join(', ')}`, () =>
      admin.call('PUT', path, { redirectUris: [...known, ...added] }),
    );

  const logoutUrl = wanted.attributes?.[BACK_CHANNEL_ATTRIBUTE];
  if (logoutUrl && clientId !== LOGIN_CLIENT && !client.attributes?.[BACK_CHANNEL_ATTRIBUTE]) {
    const attributes = { [BACK_CHANNEL_ATTRIBUTE]: logoutUrl, 'backchannel.logout.session.required': 'true' };
    await work.change(`send the logouts of ${clientId} to ${logoutUrl}`, () =>
      admin.call('PUT', path, { frontchannelLogout: false, attributes }),
    );
  }
}

/** By its name, or by what it does. */
function isSame(one: Mapper, other: Mapper): boolean {
  const effectOf = ({ protocolMapper, config }: Mapper): string =>
    `${protocolMapper} ${config['included.custom.audience'] ?? ''}`;
  return one.name === other.name || effectOf(one) === effectOf(other);
}
