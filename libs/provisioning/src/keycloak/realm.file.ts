import { pluginClients } from '@app/platform';
import { readShipped } from '../shipped.files';

/** The client through which people sign in. Apps' clients are modelled on it. */
export const LOGIN_CLIENT = 'wallet-client';
export const CUSTOMERS_GROUP = 'customers';
export const BACK_CHANNEL_ATTRIBUTE = 'backchannel.logout.url';

export interface Mapper {
  name: string;
  protocol: string;
  protocolMapper: string;
  config: Record<string, string>;
}

export interface Client {
  clientId: string;
  description?: string;
  enabled?: boolean;
  standardFlowEnabled?: boolean;
  directAccessGrantsEnabled?: boolean;
  fullScopeAllowed?: boolean;
  baseUrl?: string;
  redirectUris?: string[];
  attributes?: Record<string, string>;
  protocolMappers?: Mapper[];
  authorizationSettings?: object;
}

export type FlowBinding = 'browserFlow' | 'directGrantFlow' | 'resetCredentialsFlow' | 'firstBrokerLoginFlow';

/** The parts of Keycloak's realm format that provisioning acts on. */
export interface Realm extends Record<FlowBinding, string> {
  realm: string;
  attributes: Record<string, string>;
  displayName?: string;
  loginTheme?: string;
  passwordPolicy?: string;
  internationalizationEnabled: boolean;
  supportedLocales?: string[];
  defaultLocale?: string;
  ssoSessionMaxLifespan: number;
  resetPasswordAllowed: boolean;
  adminPermissionsEnabled: boolean;
  smtpServer: Record<string, string>;
}

export interface RealmFile extends Pick<Realm, 'realm' | 'attributes'> {
  roles: { realm: { name: string; description: string }[] };
  groups: object[];
  clients: Client[];
  scopeMappings: { client: string; roles: string[] }[];
  users: object[];
}

export interface RealmAddresses {
  /** The gateway, as browsers reach it. */
  publicUrl?: string;
  /** The gateway's `/backchannel-logout`, as Keycloak reaches it. */
  backchannelUrl?: string;
}

/** `keycloak-realm.json`, with these addresses in the place of its variables, and the clients of plugins' modules. */
export function shippedRealm({ publicUrl, backchannelUrl }: RealmAddresses): RealmFile {
  const text = readShipped('keycloak-realm.json').replace(
    /\$\{WALLET_(PUBLIC|BACKCHANNEL)_URL:([^}]*)}/g,
    (_, which: string, fallback: string) =>
      JSON.stringify((which === 'PUBLIC' ? publicUrl : backchannelUrl) ?? fallback).slice(1, -1),
  );
  const realm = JSON.parse(text) as RealmFile;
  const model = realm.clients.find(({ clientId }) => clientId === 'payments-client');
  realm.clients.push(
    ...pluginClients().map((clientId) => ({ ...model, clientId, description: "A plugin's module" })),
  );
  return realm;
}

export function shippedClient(clientId: string, addresses: RealmAddresses = {}): Client {
  const client = shippedRealm(addresses).clients.find((each) => each.clientId === clientId);
  if (!client) throw new Error(`keycloak-realm.json has no client ${clientId}.`);
  return client;
}

/** The roles that the tokens of a client without the full scope may carry. */
export function shippedScope(clientId: string): string[] {
  return shippedRealm({}).scopeMappings.find(({ client }) => client === clientId)?.roles ?? [];
}

/** Which of the gateway's applications a client was made for. It tells ours from an operator's of the same name. */
export function applicationOf({ attributes }: Client): string | undefined {
  return attributes?.['wallet.application'];
}
