import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { freePorts, startKeycloak } from '@app/dev-stack';
import { AdminSession } from '../../libs/provisioning/src/keycloak/admin.session';
import { eventually, PASSWORD } from '../harness';
import { codeBlocks } from '../harness/manual';
import { Terminal } from '../harness/shell';
import { INSTALL_WITHIN_MS, NestProject, packLibrary } from './nest.project';

const [EXAMPLE, ASYNC_OPTIONS, LOGOUT_ROUTE] = codeBlocks('libs/security/README.md', 'ts');

const root = mkdtempSync(join(tmpdir(), 'wallet-readme-'));
let keycloak: Awaited<ReturnType<typeof startKeycloak>>;
let project: NestProject;
let app: Terminal;
let url: string;

const user = (username: string, realmRoles: string[]) => ({
  username,
  email: `${username}@example.com`,
  firstName: 'Test',
  lastName: 'User',
  enabled: true,
  realmRoles,
  credentials: [{ type: 'password', value: PASSWORD }],
});

/** Keycloak's defaults, and what the README asks for. */
const realm = () => ({
  realm: 'newsroom',
  enabled: true,
  roles: { realm: [{ name: 'editor' }] },
  users: [user('editor', ['editor']), user('reader', [])],
  clients: [
    {
      clientId: 'site',
      publicClient: true,
      directAccessGrantsEnabled: true,
      attributes: {
        'backchannel.logout.url': `${url}/backchannel-logout`,
        'backchannel.logout.session.required': 'true',
      },
      protocolMappers: [
        {
          name: 'audience',
          protocol: 'openid-connect',
          protocolMapper: 'oidc-audience-mapper',
          config: { 'included.custom.audience': 'articles-api', 'access.token.claim': 'true' },
        },
      ],
    },
    { clientId: 'other-site', publicClient: true, directAccessGrantsEnabled: true },
  ],
});

const openId = (endpoint: string, form: object) =>
  request(keycloak.baseUrl)
    .post(`/realms/newsroom/protocol/openid-connect/${endpoint}`)
    .type('form')
    .send(form);
const signIn = async (username: string, client_id = 'site') =>
  (await openId('token', { grant_type: 'password', client_id, username, password: PASSWORD }).expect(200))
    .body;
const publish = ({ access_token }) => request(url).post('/articles').auth(access_token, { type: 'bearer' });

async function run(source: string, settings: string) {
  await project.compile('main', source);
  project.write('.env', settings);
  app = await new Terminal(`PORT=${new URL(url).port} node dist/main.js`, project.dir).until(
    'successfully started',
  );
  await eventually(() => request(url).get('/articles').expect(200, ['Hello']));
}

beforeAll(async () => {
  const [port, appPort] = await freePorts(2);
  url = `http://127.0.0.1:${appPort}`;
  [keycloak, project] = await Promise.all([
    startKeycloak({ dataDir: root, port, publicUrl: url, backchannelUrl: url }),
    NestProject.create(root, 12),
  ]);
  await project.install(await packLibrary(root));
  const admin = new AdminSession({ baseUrl: keycloak.baseUrl, ...keycloak.admin });
  expect(await admin.send('POST', '/admin/realms', realm())).toMatchObject({ status: 201 });
}, INSTALL_WITHIN_MS);
afterEach(() => app?.stop());
afterAll(async () => {
  await keycloak?.stop();
  rmSync(root, { recursive: true, force: true });
});

describe("the README, on real Keycloak with a realm of someone else's,", () => {
  it('has an example that runs as written', async () => {
    await run(EXAMPLE, `Keycloak__BaseUrl=${keycloak.baseUrl}`);

    await request(url).post('/articles').expect(401).expect('www-authenticate', 'Bearer');
    await publish(await signIn('reader')).expect(403);
    await publish(await signIn('editor', 'other-site')).expect(401);
    await publish(await signIn('editor')).expect(201, { publishedBy: 'editor@example.com' });
  });

  it('has options from a factory, and a route that hears of a logout', async () => {
    await project.install('@nestjs/config');
    const imports = `
      import { Body, HttpCode } from '@nestjs/common';
      import { ConfigModule, ConfigService } from '@nestjs/config';
      import { LogoutTokenVerifier, RevocationList } from '@wallet-framework/security';`;
    const source = EXAMPLE.replace(/SecurityModule\.forRoot\(.*\)/, ASYNC_OPTIONS.trim().slice(0, -1))
      .replace('@Module(', `${LOGOUT_ROUTE}\n@Module(`)
      .replace('[ArticleController]', '[ArticleController, LogoutController]');
    await run(imports + source, `KEYCLOAK_URL=${keycloak.baseUrl}\nKeycloak__LoginClientId=site`);
    const [ended, other] = [await signIn('editor'), await signIn('editor')];
    await publish(ended).expect(201);

    await openId('logout', { client_id: 'site', refresh_token: ended.refresh_token }).expect(204);

    await eventually(() => publish(ended).expect(401), 5_000);
    await publish(other).expect(201);
  });
});
