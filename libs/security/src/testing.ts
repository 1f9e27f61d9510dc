import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { sign } from 'jsonwebtoken';
import { Security } from './security';
import { type SecurityOptions, toSettingsOptions } from './security.options';
import { SecurityStarter } from './security.starter';
import { SettingsStore } from './settings/settings.store';

const BASE_URL = 'https://keycloak.invalid';
const ISSUER = `${BASE_URL}/realms/test`;
const AUDIENCE = 'test';
const LIFE_SECONDS = 300;

function refuseOutsideTests(): void {
  if (process.env.NODE_ENV !== 'test')
    throw new Error('Test tokens can be used only while NODE_ENV is "test".');
}

refuseOutsideTests();

/** New in each process, and never written anywhere, so no token of a test is good elsewhere. */
const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const keyId = randomUUID();

/** The application's own options hold, but it talks to no server, and trusts this process's key alone. */
const starter: SecurityStarter = {
  async start(options: SecurityOptions): Promise<Security> {
    refuseOutsideTests();
    const usual = toSettingsOptions(options);
    const overrides = {
      ...usual.overrides,
      Keycloak__BaseUrl: BASE_URL,
      Keycloak__Audience: AUDIENCE,
      Vault__Enabled: 'false',
    };
    const settings = await SettingsStore.load({ ...usual, overrides });
    settings.current.Redis.Url = undefined;
    return Security.start(settings, () =>
      Promise.resolve({ issuer: ISSUER, keys: new Map([[keyId, publicKey]]) }),
    );
  },
};

/** As much of `Test.createTestingModule()`'s result as is needed. */
interface ModuleBuilder<Builder> {
  overrideProvider(provider: unknown): { useValue(value: unknown): Builder };
}

/** Makes a testing module accept the tokens of `tokenFor`, and no others. Every other check stays as it is. */
export function withTestTokens<Builder extends ModuleBuilder<Builder>>(builder: Builder): Builder {
  refuseOutsideTests();
  return builder.overrideProvider(SecurityStarter).useValue(starter);
}

export interface TestCaller {
  id?: string;
  name?: string;
  email?: string;
  /** Realm roles, as Keycloak spells them, such as `wf-admin`. */
  roles?: string[];
  clientRoles?: Record<string, string[]>;
  scopes?: string[];
  /** Makes it this client's token from the client-credentials grant. */
  serviceClient?: string;
  sessionId?: string;
  /** Five minutes unless given. Below -5, the token has expired. */
  expiresInSeconds?: number;
  /** Added last, and so able to replace any other. */
  claims?: Record<string, unknown>;
}

/** An access token such as Keycloak would give this caller. */
export function tokenFor(caller: TestCaller = {}): string {
  refuseOutsideTests();
  const {
    roles = [],
    clientRoles = {},
    scopes = [],
    serviceClient,
    expiresInSeconds = LIFE_SECONDS,
  } = caller;
  const iat = Math.floor(Date.now() / 1000);
  const claims = {
    iss: ISSUER,
    aud: AUDIENCE,
    typ: 'Bearer',
    iat,
    exp: iat + expiresInSeconds,
    sub: caller.id ?? randomUUID(),
    sid: caller.sessionId ?? (serviceClient ? undefined : randomUUID()),
    azp: serviceClient ?? 'test',
    client_id: serviceClient,
    preferred_username: caller.name ?? caller.email,
    email: caller.email,
    realm_access: { roles },
    resource_access: Object.fromEntries(
      Object.entries(clientRoles).map(([client, held]) => [client, { roles: held }]),
    ),
    scope: scopes.join(' '),
    ...caller.claims,
  };
  // As text, so that the signer checks nothing: a test may want a faulty token.
  return sign(JSON.stringify(claims), privateKey, { algorithm: 'RS256', keyid: keyId });
}
