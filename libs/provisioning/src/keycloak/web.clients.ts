import { callbackOf, WEB_APPS, type WebApp, type WebOrigins } from '../web.apps';
import { backchannelOf, ensureClient, ensureScope } from './realm.clients';
import {
  applicationOf,
  type Client,
  LOGIN_CLIENT,
  type RealmAddresses,
  shippedClient,
  shippedScope,
} from './realm.file';
import type { RealmWork } from './realm.work';

export interface WebAddresses extends RealmAddresses {
  webOrigins?: WebOrigins;
}

/** The clients of the console and the app. Answers with the applications that have theirs. */
export async function ensureWebClients(work: RealmWork, addresses: WebAddresses): Promise<WebApp[]> {
  const provided: WebApp[] = [];
  for (const app of WEB_APPS) {
    const known = await work.admin.client(app.clientId);
    if (known && applicationOf(known) !== app.name) {
      work.note(
        `your client ${app.clientId} has the name that the ${app.name}'s would have. To serve the ${app.name}, rename yours`,
      );
      continue;
    }
    await ensureWebClient(work, app, known, addresses);
    provided.push(app);
  }
  return provided;
}

async function ensureWebClient(
  work: RealmWork,
  app: WebApp,
  known: (Client & { id: string }) | undefined,
  { publicUrl, backchannelUrl, webOrigins }: WebAddresses,
): Promise<void> {
  const { clientId } = app;
  const origin = webOrigins?.[app.name] ?? (known ? await followed(work, known, publicUrl) : undefined);
  const shipped = shippedClient(clientId, {
    publicUrl: publicUrl ?? (await work.realm())?.attributes.frontendUrl,
    backchannelUrl: backchannelUrl ?? (await backchannelOf(work)),
  });
  const redirectUris = origin ? [callbackOf(app, origin)] : shipped.redirectUris;
  await ensureClient(work, { ...shipped, redirectUris });
  // The former address goes: a console that has moved to a host name of its own must not stay open at the public one.
  if (known && origin && known.redirectUris?.join() !== redirectUris?.join())
    await work.change(`let ${clientId} redirect to ${callbackOf(app, origin)} alone`, () =>
      work.admin.call('PUT', `/clients/${known.id}`, { redirectUris }),
    );
  await ensureScope(work, clientId, shippedScope(clientId));
}

/** A client at the gateway's public address moves with it. The login client lists every such address so far. */
async function followed(work: RealmWork, client: Client, publicUrl?: string): Promise<string | undefined> {
  const originsOf = (each?: Client): unknown[] =>
    (each?.redirectUris ?? []).map((uri) => URL.parse(uri)?.origin);
  const publicOrigins = originsOf(await work.admin.client(LOGIN_CLIENT));
  return originsOf(client).every((origin) => publicOrigins.includes(origin)) ? publicUrl : undefined;
}
