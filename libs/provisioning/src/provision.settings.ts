import { z } from 'zod';
import { BACK_CHANNEL_PATH, brandSettings, isLoopback, SERVICE_NAMES, vaultNameOf } from '@app/platform';
import {
  type FlatSettings,
  isHttps,
  isProduction,
  readEnvironment,
  securitySettings,
  setting,
  SettingsError,
} from '@app/security';
import type { AdminLogin } from './keycloak/admin.session';
import { RealmAdmin } from './keycloak/realm.admin';
import type { Brand } from './keycloak/realm.brand';
import type { ProvisionTarget } from './provisioner';
import { VaultAdmin } from './vault/vault.admin';

const APPS = ['gateway', ...SERVICE_NAMES] as const;
const secretIdKey = (app: string): string => `Dev__SecretId__${app}`;
const { Realm } = securitySettings.Keycloak.unwrap().shape;
const { Namespace, Mount, AuthMount } = securitySettings.Vault.unwrap().shape;
const optionalText = setting.text.optional();

const origin = setting.httpUrl.refine(
  (url) => URL.parse(url)?.href === `${URL.parse(url)?.origin ?? ''}/` && !url.includes('*'),
  'must be an origin, such as https://console.example.com',
);

const schema = z.object({
  Keycloak__BaseUrl: setting.httpUrl,
  Keycloak__Realm: Realm,
  Keycloak__StaffSecondFactor: setting.flag.optional(),
  Provision__KeycloakUser: optionalText,
  Provision__KeycloakPassword: optionalText,
  Provision__KeycloakClientId: optionalText,
  Provision__KeycloakClientSecret: optionalText,
  Provision__PublicUrl: setting.httpUrl.optional(),
  Provision__BackchannelUrl: setting.httpUrl
    .refine((url) => url.endsWith(BACK_CHANNEL_PATH), `must end with ${BACK_CHANNEL_PATH}`)
    .optional(),
  Web__ConsoleOrigin: origin.optional(),
  Web__AppOrigin: origin.optional(),
  Web__Name: brandSettings.Name.optional(),
  Web__Colour: brandSettings.Colour.optional(),
  Web__LogoFile: brandSettings.LogoFile.optional(),
  Web__MessagesDir: brandSettings.MessagesDir.optional(),
  Vault__Address: setting.httpUrl,
  Vault__Token: setting.text,
  Vault__Namespace: Namespace,
  Vault__Mount: Mount,
  Vault__AuthMount: AuthMount,
  Database__ConnectionString: setting.url('postgres', 'postgresql'),
  Redis__Url: setting.url('redis', 'rediss').optional(),
  Mail__Url: setting.url('smtp', 'smtps').optional(),
  Mail__From: optionalText,
  EncryptionKey: setting.text.min(32, 'must have at least 32 characters').optional(),
  Dev__KeycloakAdminUser: optionalText,
  Dev__KeycloakAdminPassword: optionalText,
});

const PROVISION_NAMES = [...Object.keys(schema.shape), ...APPS.map(secretIdKey)];

/** The settings that a process needs in order to find the rest in Vault. */
const PASSED_ON = [
  'Keycloak__BaseUrl',
  'Keycloak__Realm',
  'Vault__Address',
  'Vault__Namespace',
  'Vault__Mount',
  'Vault__AuthMount',
];

export interface ProvisionSettings {
  target: ProvisionTarget;
  processSettings: FlatSettings;
}

export function readProvisionSettings(): ProvisionSettings {
  const given = readEnvironment(process.env, '.env', PROVISION_NAMES);
  const { data, error } = schema.safeParse(given);
  const reasons = [
    ...(error?.issues ?? []).map(({ path, message }) => `${path.join('')} ${message}`),
    ...otherReasons(given),
  ];
  const login = data && adminLoginOf(given, data.Keycloak__BaseUrl);
  if (!data || !login || reasons.length > 0) throw new SettingsError(reasons);

  const {
    Vault__Address: address,
    Vault__Token: token,
    Vault__Namespace: namespace,
    Vault__Mount: mount,
  } = data;
  const secretIds = Object.fromEntries(
    APPS.flatMap((app) => {
      const secretId = given[secretIdKey(app)];
      return secretId ? [[vaultNameOf(app), secretId]] : [];
    }),
  );
  return {
    target: {
      keycloak: new RealmAdmin(login, data.Keycloak__Realm),
      vault: new VaultAdmin({ address, token, namespace, mount }),
      authMount: data.Vault__AuthMount,
      databaseUrl: data.Database__ConnectionString,
      redisUrl: data.Redis__Url,
      publicUrl: data.Provision__PublicUrl,
      backchannelUrl: data.Provision__BackchannelUrl,
      webOrigins: { console: data.Web__ConsoleOrigin, app: data.Web__AppOrigin },
      mail: data.Mail__Url && data.Mail__From ? { url: data.Mail__Url, from: data.Mail__From } : undefined,
      brand: readBrand(given),
      staffSecondFactor: data.Keycloak__StaffSecondFactor,
      encryptionKey: data.EncryptionKey,
      development: isForCompose(given) ? { secretIds } : undefined,
    },
    processSettings: {
      ...(isHttps(address) && isHttps(login.baseUrl) && { NODE_ENV: 'production' }),
      Vault__Enabled: 'true',
      ...Object.fromEntries(Object.entries(given).filter(([key]) => PASSED_ON.includes(key))),
    },
  };
}

export function readBrand(given: FlatSettings): Brand {
  const { data, error } = schema
    .pick({ Web__Name: true, Web__Colour: true, Web__LogoFile: true, Web__MessagesDir: true })
    .safeParse(given);
  if (!data) throw new SettingsError(error.issues.map(({ path, message }) => `${path.join('')} ${message}`));
  return {
    name: data.Web__Name,
    colour: data.Web__Colour,
    logoFile: data.Web__LogoFile,
    messagesDir: data.Web__MessagesDir,
  };
}

function isForCompose(given: FlatSettings): boolean {
  return APPS.some((app) => given[secretIdKey(app)]);
}

function adminLoginOf(given: FlatSettings, baseUrl: string): AdminLogin | undefined {
  const { Provision__KeycloakClientId: clientId, Provision__KeycloakClientSecret: clientSecret } = given;
  if (clientId && clientSecret) return { baseUrl, clientId, clientSecret };
  const username = given.Provision__KeycloakUser ?? given.Dev__KeycloakAdminUser ?? 'admin';
  const password = given.Provision__KeycloakPassword ?? given.Dev__KeycloakAdminPassword;
  return password ? { baseUrl, username, password } : undefined;
}

function otherReasons(given: FlatSettings): string[] {
  const reasons: string[] = [];
  if (!adminLoginOf(given, ''))
    reasons.push(
      'Provision__KeycloakPassword is required, or Provision__KeycloakClientId with Provision__KeycloakClientSecret',
    );
  if (Boolean(given.Mail__Url) !== Boolean(given.Mail__From))
    reasons.push('Mail__Url and Mail__From must be set together');
  if (isForCompose(given)) {
    if (isProduction(given))
      reasons.push('NODE_ENV cannot be production with Dev__SecretId__*, which are for development');
    return reasons;
  }
  // Whatever NODE_ENV says: an administrator's login is about to travel there.
  for (const key of [
    'Keycloak__BaseUrl',
    'Vault__Address',
    'Provision__PublicUrl',
    'Web__ConsoleOrigin',
    'Web__AppOrigin',
  ]) {
    const url = given[key];
    if (url && URL.canParse(url) && !isHttps(url) && !isLoopback(url))
      reasons.push(`${key} must be an https:// URL, or one on loopback`);
  }
  return reasons;
}
