import { execFileSync } from 'node:child_process';
import { Test } from '@nestjs/testing';
import request from 'supertest';
import { packageRoot } from '@app/dev-stack';
import { Authorize, definePolicy, Policy, RevocationList, SecurityModule } from '@app/security';
import { tokenFor, withTestTokens } from '../../../libs/security/src/testing';
import { MockServer } from '../../harness/mock.server';
import { route } from './route.maker';
import { securedApp, started } from './secured.app';

const inOtherProcess = (NODE_ENV: string) =>
  execFileSync(process.execPath, ['-p', "require('wallet-framework/security/testing').tokenFor()"], {
    cwd: packageRoot,
    env: { NODE_ENV },
    stdio: 'pipe',
  })
    .toString()
    .trim();

async function testedApp(options = {}) {
  const Writer = definePolicy('Writer', { clientRoles: { shop: ['write'] }, scopes: ['a', 'b'] });
  const controllers = [
    route('any', [Authorize()]),
    route('officer', [Authorize(Policy.Officer)]),
    route('service', [Authorize(Policy.ServiceToService)]),
    route('writer', [Authorize(Writer)]),
  ];
  const module = await withTestTokens(
    Test.createTestingModule({ imports: [SecurityModule.forRoot(options)], controllers }),
  ).compile();
  app = await module.createNestApplication().init();
  return (path: string, token: string) =>
    request(app.getHttpServer()).get(path).auth(token, { type: 'bearer' });
}

let app;
afterEach(() => app?.close());

describe('test tokens', () => {
  it('stand for any caller, and the application reaches none of the servers that it names', async () => {
    const server = await started(new MockServer());
    const get = await testedApp({
      Keycloak: { BaseUrl: server.url, Audience: 'shop', RolePrefix: 'shop-' },
      Vault: { Enabled: true, Address: server.url, Token: 'a' },
      Redis: { Url: server.url.replace('http', 'redis') },
    });

    await get('/officer', tokenFor({ roles: ['shop-officer'] })).expect(200);
    await get('/officer', tokenFor({ roles: ['wf-officer'] })).expect(403);
    await get('/service', tokenFor({ serviceClient: 'fraud-client' })).expect(200);
    await get('/writer', tokenFor({ clientRoles: { shop: ['write'] }, scopes: ['b', 'a'] })).expect(200);
    await get('/writer', tokenFor({ clientRoles: { shop: ['write'] }, scopes: ['a'] })).expect(403);
    expect(server.received).toEqual([]);
  });

  it('go through the real checks, and are good only in the process that made them', async () => {
    const get = await testedApp();
    const revoked = tokenFor({ sessionId: 'ended' });
    await get('/any', revoked).expect(200);
    app.get(RevocationList).revoke({ kind: 'session', id: 'ended', atMs: Date.now() });

    const faulty = [{ aud: 'other' }, { iss: 'other' }, { typ: 'ID' }].map((claims) => tokenFor({ claims }));
    for (const token of [revoked, tokenFor({ expiresInSeconds: -6 }), ...faulty, inOtherProcess('test')])
      await get('/any', token).expect(401);
  });

  it('are refused by an application without the override, whatever its settings', async () => {
    const token = tokenFor();
    const settings = {
      NODE_ENV: 'test',
      Keycloak__Audience: 'test',
      Keycloak__Issuer: 'https://keycloak.invalid/realms/test',
    };
    await (await securedApp({ settings })).me(token).expect(401);
  });

  it.each(['production', 'development', ''])('cannot be had while NODE_ENV is "%s"', (NODE_ENV) => {
    expect(() => inOtherProcess(NODE_ENV)).toThrow('only while NODE_ENV is "test"');
    process.env = { NODE_ENV };
    expect(() => tokenFor()).toThrow('NODE_ENV');
    expect(() => withTestTokens(Test.createTestingModule({}))).toThrow('NODE_ENV');
  });
});
