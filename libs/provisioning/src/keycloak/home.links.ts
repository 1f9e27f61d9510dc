import type { WebAppName } from '@app/platform';
import { WEB_APPS } from '../web.apps';
import { applicationOf, LOGIN_CLIENT } from './realm.file';
import type { RealmWork } from './realm.work';
import type { WebAddresses } from './web.clients';

/** The realm attribute in which the theme finds the way back from a page that names no client. */
const HOME = 'wallet.home';

/** Where Keycloak's pages lead back to. Mailed links are the login client's, whose address an operator may set. */
export async function ensureHomeLinks(
  work: RealmWork,
  addresses: WebAddresses,
  isDevelopment: boolean,
): Promise<void> {
  const { attributes } = (await work.realm()) ?? {};
  const origins: Partial<Record<WebAppName, string>> = {};
  for (const { name, clientId } of WEB_APPS) {
    const client = await work.admin.client(clientId);
    if (client && applicationOf(client) !== name) continue;
    const address =
      addresses.webOrigins?.[name] ??
      client?.redirectUris?.[0] ??
      addresses.publicUrl ??
      attributes?.frontendUrl;
    origins[name] = URL.parse(address ?? '')?.origin;
    if (origins[name]) await ensureBaseUrl(work, clientId, `${origins[name]}/${name}/`);
  }

  const known = (await work.admin.client(LOGIN_CLIENT))?.baseUrl;
  const before = attributes?.[`${HOME}.usual`];
  // In production the gateway's root leads to the app, and is also there if the app is not served.
  const fresh = origins.app && `${origins.app}/${isDevelopment ? 'app/' : ''}`;
  const usual = URL.parse(before ?? '')?.origin === origins.app ? before : fresh;
  const isOperators = Boolean(known) && known !== before && known !== usual;
  const home = isOperators ? known : usual;
  if (!home) return;
  await ensureBaseUrl(work, LOGIN_CLIENT, home);
  if (attributes?.[HOME] === home) return;
  await work.change(`lead back to ${home} from any other page`, () =>
    work.admin.update((realm) => ({
      attributes: { ...realm.attributes, [HOME]: home, ...(!isOperators && { [`${HOME}.usual`]: home }) },
    })),
  );
}

async function ensureBaseUrl(work: RealmWork, clientId: string, baseUrl: string): Promise<void> {
  if ((await work.admin.client(clientId))?.baseUrl === baseUrl) return;
  await work.change(`lead back to ${baseUrl} from the pages of ${clientId}`, async () =>
    work.admin.call('PUT', await work.admin.clientPath(clientId), { baseUrl }),
  );
}
