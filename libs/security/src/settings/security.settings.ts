import type { z } from 'zod';
import { DEFAULT_ROLE_PREFIX } from '../caller.mapper';
import { setting } from './setting.types';

export const USUAL_SERVICE_CLIENTS = [
  'wallet-client',
  'fraud-client',
  'customer-client',
  'transaction-client',
  'payments-client',
  'events-client',
];

export const NO_ROLE_PREFIX = 'none';

/** Who a service is to Keycloak when it calls others. */
export const clientSettings = {
  ClientId: setting.text.optional(),
  ClientSecret: setting.text.optional(),
};

/** Vault's own screens show these with a slash at the end. */
const vaultPath = setting.text
  .regex(/^\/?[\w-][\w./-]*$/, 'may hold only letters, digits, dots, dashes, underscores and slashes')
  .transform((path) => path.replace(/^\/|\/+$/g, ''));

export const vaultSettings = setting.section({
  Enabled: setting.flag.default(false),
  Address: setting.httpUrl.optional(),
  Token: setting.text.optional(),
  RoleId: setting.text.optional(),
  SecretId: setting.text.optional(),
  KubernetesRole: setting.text.optional(),
  KubernetesTokenFile: setting.text.default('/var/run/secrets/kubernetes.io/serviceaccount/token'),
  AuthMount: setting.text.optional(),
  Namespace: vaultPath.optional(),
  Mount: vaultPath.default('secret'),
  Paths: setting.list(vaultPath).optional(),
  ReloadSeconds: setting.integer(1, 86_400).default(600),
});

export const securitySettings = {
  Keycloak: setting.section({
    ...clientSettings,
    BaseUrl: setting.httpUrl,
    Realm: setting.text
      .regex(/^[\w-][\w.-]*$/, 'may hold only letters, digits, dots, dashes and underscores')
      .default('wallet-realm'),
    Issuer: setting.httpUrl.optional(),
    Audience: setting.text.default('wallet-api'),
    ValidateAudience: setting.flag.default(true),
    LoginClientId: setting.text.default('wallet-client'),
    // An empty value is no value, so no prefix needs a word.
    RolePrefix: setting.text
      .toLowerCase()
      .transform((prefix) => (prefix === NO_ROLE_PREFIX ? '' : prefix))
      .default(DEFAULT_ROLE_PREFIX),
    ServiceClients: setting.list(setting.text).default(USUAL_SERVICE_CLIENTS),
    StaffSecondFactor: setting.flag.default(false),
  }),
  Redis: setting.section({ Url: setting.url('redis', 'rediss').optional() }),
  Vault: vaultSettings,
};

export type SecuritySettings = z.output<z.ZodObject<typeof securitySettings>>;
export type KeycloakSettings = SecuritySettings['Keycloak'];
export type VaultSettings = SecuritySettings['Vault'];

/** Built from the base URL, since discovery names the public address, which a service may not reach. */
export function keycloakUrls({ BaseUrl, Realm }: KeycloakSettings): Record<KeycloakEndpoint, string> {
  const realm = `${BaseUrl}/realms/${Realm}`;
  return {
    discovery: `${realm}/.well-known/openid-configuration`,
    keys: `${realm}/protocol/openid-connect/certs`,
    token: `${realm}/protocol/openid-connect/token`,
    logout: `${realm}/protocol/openid-connect/logout`,
    admin: `${BaseUrl}/admin/realms/${Realm}`,
  };
}

type KeycloakEndpoint = 'discovery' | 'keys' | 'token' | 'logout' | 'admin';
