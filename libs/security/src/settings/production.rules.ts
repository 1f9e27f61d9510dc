import { unescape } from 'node:querystring';
import { type FlatSettings, isOn } from './setting.types';
import { hasVaultLogin } from './vault.login';

const SECRET_NAME = /(?:Secret|SecretId|Password|ConnectionString|Key|Token)$/;
const DEVELOPMENT_SECRET =
  /^(?:wallet-dev-password|my-root-token|a-public-key-for-development-only|changeme|password|postgres|secret|admin|\$\{.*\})$/i;

export function isProduction(given: FlatSettings): boolean {
  return given.NODE_ENV?.toLowerCase() === 'production';
}

/** Whoever writes `prod` or `staging` may well expect the checks that only `production` turns on. */
export function unknownModeWarnings({ NODE_ENV: mode }: FlatSettings): string[] {
  if (!mode || /^(?:production|development|test)$/i.test(mode)) return [];
  return [
    `NODE_ENV is ${JSON.stringify(mode)}, so the production checks are off. Did you mean "production"?`,
  ];
}

/** Checked before Vault is contacted, so that no credential travels to an unsafe address. */
export function unsafeVaultReasons(given: FlatSettings, without: readonly OptionalServer[] = []): string[] {
  if (!isOn(given.Vault__Enabled))
    return without.includes('Vault') ? [] : ['Vault__Enabled must be true in production'];
  const reasons: string[] = [];
  if (!isHttps(given.Vault__Address)) reasons.push('Vault__Address must be an https:// URL in production');
  if (given.Vault__Token) {
    reasons.push('Vault__Token is a static token, which production refuses: use AppRole or Kubernetes');
  } else if (!hasVaultLogin(given)) {
    reasons.push('Vault__RoleId with Vault__SecretId, or Vault__KubernetesRole, is required in production');
  }
  return reasons;
}

/** The servers that an application can choose to do without. The platform never does. */
export type OptionalServer = 'Vault' | 'Redis';

export function unsafeSecurityReasons(
  given: FlatSettings,
  fromVault: FlatSettings,
  without: readonly OptionalServer[] = [],
): string[] {
  const reasons: string[] = [];
  if (!isHttps(given.Keycloak__BaseUrl)) {
    reasons.push('Keycloak__BaseUrl must be the https:// URL of a real Keycloak in production');
  }
  if (isOn(given.Keycloak__ValidateAudience) === false) {
    reasons.push('Keycloak__ValidateAudience cannot be false in production');
  }
  if (!given.Redis__Url && !without.includes('Redis')) {
    reasons.push('Redis__Url is required in production: replicas do not share the embedded memory store');
  }
  for (const [name, value] of Object.entries(given)) {
    const passwordInUrl = passwordIn(value);
    if (!SECRET_NAME.test(name) && !passwordInUrl) continue;
    if (!without.includes('Vault') && !name.startsWith('Vault__') && !Object.hasOwn(fromVault, name)) {
      reasons.push(`${name} is a secret, and must come from Vault in production`);
    }
    if (DEVELOPMENT_SECRET.test(passwordInUrl || value)) {
      reasons.push(`${name} holds a known development secret`);
    }
  }
  return reasons;
}

/** As a driver reads it: decoded, and from the query if it is there. */
function passwordIn(text: string): string {
  const url = URL.parse(text);
  return url?.searchParams.get('password') ?? unescape(url?.password ?? '');
}

export function isHttps(url: string | undefined): boolean {
  return URL.parse(url ?? '')?.protocol === 'https:';
}
