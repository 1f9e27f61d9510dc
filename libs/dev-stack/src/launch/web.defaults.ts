import { WEB_APPS, type WebApp } from '@app/provisioning';
import type { FlatSettings } from '@app/security';
import type { KeycloakAdmin } from '../keycloak/keycloak.admin';

export const BOTH_WEB_APPS = WEB_APPS.map(({ name }) => name).join();

export function servedWebApps({ Web__Apps: listed = '' }: FlatSettings): WebApp[] {
  return WEB_APPS.filter(({ name }) => listed.split(',').some((each) => each.trim().toLowerCase() === name));
}

/** The settings that serve both applications at the gateway's own address. */
export function bothWebAppsAt(gatewayUrl: string): FlatSettings {
  const origins = WEB_APPS.map(({ originKey }) => [originKey, gatewayUrl] as const);
  return { Web__Apps: BOTH_WEB_APPS, ...Object.fromEntries(origins) };
}

/** The origin and the client secret of each application that `given` serves, where it names none. */
export async function webDefaults(
  given: FlatSettings,
  { publicUrl, backchannelUrl }: { publicUrl: string; backchannelUrl: string },
  admin: KeycloakAdmin | undefined,
): Promise<FlatSettings> {
  const settings: FlatSettings = {};
  for (const app of servedWebApps(given)) {
    const origin = given[app.originKey] ?? publicUrl;
    settings[app.originKey] = origin;
    const isShippedClient = (given[app.clientIdKey] ?? app.clientId) === app.clientId;
    // The gateway's own validation names an origin that is none.
    if (
      admin &&
      isShippedClient &&
      !given[app.secretKey] &&
      /^https?:$/.test(URL.parse(origin)?.protocol ?? '')
    )
      settings[app.secretKey] = await admin.ensureWebClient(app, origin, backchannelUrl);
  }
  return settings;
}
