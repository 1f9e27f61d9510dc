import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { freePort } from '@app/dev-stack';
import { eventually } from '../harness';
import { codeBlocks, readPage } from '../harness/manual';
import { MockIssuer, newKey, nowSeconds } from '../harness/mock.issuer';
import { say } from '../harness/run.settings';
import { sh, Terminal } from '../harness/shell';
import { INSTALL_WITHIN_MS, NestProject, NESTS, packLibrary } from './nest.project';

const root = mkdtempSync(join(tmpdir(), 'wallet-library-'));
const issuer = new MockIssuer();
const foreignKey = { ...newKey(), kid: issuer.key.kid };

const person = (name: string, roles: string[], claims = {}) =>
  issuer.person(roles, { preferred_username: name, ...claims });
const WRITES = { resource_access: { shop: { roles: ['write'] } } };

const callers = () => ({
  admin: person('admin', ['wf-admin']),
  officer: person('officer', ['WF-Officer']),
  support: person('support', ['wf-support']),
  customer: person('customer', ['wf-customer']),
  editor: person('editor', ['editor']),
  writer: person('writer', [], WRITES),
  reader: person('reader', [], { scope: 'openid orders:read' }),
  lookalike: person('lookalike', ['admin', 'write', 'orders:read'], {
    azp: 'payments-client',
    scope: 'editor orders:readonly',
    resource_access: { other: { roles: ['write', 'editor', 'wf-admin'] } },
  }),
  'payments-client': issuer.service('payments-client', { realm_access: { roles: ['wf-admin', 'editor'] } }),
  'fraud-client': issuer.service('fraud-client', { ...WRITES, scope: 'orders:read' }),
});

const strangers = () => [
  undefined,
  'not a token',
  person('expired', ['wf-admin'], { exp: 1 }),
  person('elsewhere', ['wf-admin'], { aud: 'another-api' }),
  issuer.token({ realm_access: { roles: ['wf-admin'] } }, { key: foreignKey }),
];

/** Who passes each handler. Other callers get 403, and strangers 401. */
const TABLE = {
  signedIn: Object.keys(callers()),
  admin: ['admin'],
  adminGuard: ['admin'],
  officer: ['admin', 'officer'],
  support: ['admin', 'officer', 'support'],
  customer: ['customer'],
  service: ['payments-client', 'fraud-client'],
  oneService: ['payments-client'],
  realmRole: ['editor'],
  clientRole: ['writer', 'fraud-client'],
  scope: ['reader'],
};

let tarball: string;
beforeAll(async () => {
  [tarball] = await Promise.all([packLibrary(root), issuer.start()]);
}, INSTALL_WITHIN_MS);
afterAll(async () => {
  await issuer.stop();
  rmSync(root, { recursive: true, force: true });
});

describe.each([11, 12] as const)('an application on Nest %i', (nest) => {
  let project: NestProject;
  let added: { kilobytes: number; packages: [string, { hasInstallScript?: boolean }][] };

  const start = async (program: string, variables = '') => {
    const port = await freePort();
    const command = `Keycloak__BaseUrl=${issuer.url} PORT=${port} ${variables} node dist/${program}.js`;
    return { url: `http://127.0.0.1:${port}`, terminal: new Terminal(command, project.dir) };
  };

  describe('that has nothing but Nest and the tarball', () => {
    beforeAll(async () => {
      project = await NestProject.create(root, nest);
      const [packages, kilobytes] = [project.installed(), await project.kilobytes()];
      await project.install(tarball);
      added = {
        kilobytes: (await project.kilobytes()) - kilobytes,
        packages: Object.entries(project.installed()).filter(([path]) => !(path in packages)),
      };
    }, INSTALL_WITHIN_MS);

    it('has gained under 40 MB, no database, no install script and no optional peer', () => {
      say(`On Nest ${nest} the library adds ${added.packages.length} packages and ${added.kilobytes} KiB.`);
      expect(added.kilobytes * 1024).toBeLessThan(40e6);
      expect(added.packages.map(([path]) => path)).toContain('node_modules/@wallet-framework/security');
      expect(added.packages.filter(([, { hasInstallScript }]) => hasInstallScript)).toEqual([]);
      const unwanted = /postgres|\/pg\b|kysely|swagger|graphql|websockets|fastify/;
      expect(added.packages.filter(([path]) => unwanted.test(path))).toEqual([]);
    });

    it('has a tree in which npm finds no conflict', () => sh('npm ls --all', project.dir));

    it("passes the README's test of the README's example, with no Keycloak and no setting", async () => {
      const [example, , , test] = codeBlocks('libs/security/README.md', 'ts');
      const [imports, ...steps] = test.split('\n');
      await project.install(`@nestjs/testing@${nest}`, 'supertest', '@types/supertest');
      await project.compile(
        'test',
        `import { Test } from '@nestjs/testing'; import request from 'supertest'; ${imports}
         ${example.replace(/^void NestFactory.*/m, '')}
         void (async () => { ${steps.join('\n')}
           await request(app.getHttpServer()).post('/articles').auth(tokenFor(), { type: 'bearer' }).expect(403);
           await app.close();
           console.log('passed');
         })();`,
      );

      expect(await sh('NODE_ENV=test node dist/test.js', project.dir)).toContain('passed');
      await expect(sh('node dist/test.js', project.dir)).rejects.toThrow('only while NODE_ENV is "test"');
    });
  });

  describe('with every transport', () => {
    beforeAll(async () => {
      const { graphql, swagger } = NESTS[nest];
      const own = ['platform-fastify', 'platform-socket.io', 'platform-ws', 'websockets', 'microservices'];
      await project.install(
        ...own.map((name) => `@nestjs/${name}@${nest}`),
        ...[`@nestjs/graphql@${graphql}`, `@nestjs/apollo@${graphql}`, `@nestjs/swagger@${swagger}`],
        ...[
          'graphql@16',
          '@apollo/server@5',
          '@as-integrations/express5',
          '@as-integrations/fastify',
          'socket.io-client',
        ],
      );
      await project.compile('shop', readPage('test/library/shop.ts.txt'));
    }, INSTALL_WITHIN_MS);

    it.each([
      [
        'handlers',
        [
          /^Add @Authorize\(\) or @AllowAnonymous\(\) to: GET \/jobs \(Jobs.list\), GraphQL query \(Prices.price\), GraphQL field \(Prices.cost\), message "say" \(Chat.say\)$/m,
          /put @AllowAnonymous\(\) on: GraphQL subscription \(Prices.changed\)$/m,
          /Put @Authorize\(\) above the others on: message "ban" \(Chat.ban\)$/m,
          /Remove the policy.*: Chat.handleConnection, the GraphQL type Salary$/m,
        ],
      ],
      ['patterns', [/put @AllowAnonymous\(\) on: .*"run".* \(Jobs.run\), .*"done".* \(Jobs.done\)$/m]],
      ['factories', [/Books/]],
      [
        'fields',
        [/fieldResolverEnhancers: \['guards'\].*: GraphQL field \(Fields.signedIn\), .*\(Fields.scope\)$/m],
      ],
      ['ws', [/Only socket.io's.*: message "signedIn" \(Messages.signedIn\), .*\(StaffMessages.narrows\)$/m]],
    ])('does not start with faulty %s, and names each with its cure', async (fault, lines) => {
      const { terminal } = await start('shop', `FAULT=${fault}`);
      await terminal.until('Refused:').finally(() => terminal.stop());
      const refusal = terminal.output.split('Refused:')[1].trim();

      for (const line of lines) expect(refusal).toMatch(line);
      expect(refusal.split('\n')).toHaveLength(lines.length);
      // Patterns are served from the moment that the application exists.
      expect(terminal.output.includes('Created')).toBe(fault !== 'patterns');
    });

    describe.each(['Express', 'Fastify'])('on %s', (server) => {
      let url: string;
      let terminal: Terminal;
      const sockets = [];

      beforeAll(async () => {
        ({ url, terminal } = await start('shop', `SERVER=${server}`));
        await terminal.until('Listening');
      });
      afterEach(() => sockets.splice(0).forEach((socket) => socket.close()));
      afterAll(() => terminal?.stop());

      const headerOf = (token?: string) => (token ? { authorization: `Bearer ${token}` } : {});

      /** Answers with a way to send one message at a time, which gives the reply or the refusal's status. */
      async function connect(options: object, namespace = '') {
        const socket = project
          .require('socket.io-client')
          .io(url + namespace, { ...options, forceNew: true, transports: ['websocket'] });
        sockets.push(socket);
        await once(socket, 'connect');
        return (name: string, data: unknown = {}) =>
          new Promise((resolve) => {
            socket
              .off('exception')
              .once('exception', (error) =>
                resolve(error.cause?.pattern === name ? error.statusCode : error),
              );
            socket.emit(name, data, resolve);
          });
      }

      async function graphql(query: string, token?: string) {
        const { body } = await request(url).post('/graphql').set(headerOf(token)).send({ query });
        const code = body.errors?.[0].extensions.code;
        return code ? ({ UNAUTHENTICATED: 401, FORBIDDEN: 403 }[code] ?? body.errors) : body.data;
      }

      /** Each answers with what the handler said, or with the status of the refusal. */
      const TRANSPORTS = {
        HTTP: async (token) => async (name) => {
          const { status, text } = await request(url).get(`/${name}`).set(headerOf(token));
          return status === 200 ? text : status;
        },
        'a GraphQL query': async (token) => (name) =>
          graphql(`{ ${name} }`, token).then((data) => data[name] ?? data),
        'a GraphQL field': async (token) => (name) =>
          graphql(`{ order { ${name} } }`, token).then((data) => data.order?.[name] ?? data),
        'a socket with auth.token': (token) => connect({ auth: { token } }),
        'a socket with a header': (token) => connect({ extraHeaders: headerOf(token) }),
      };

      it.each(Object.keys(TRANSPORTS))(
        'keeps the table of callers and policies over %s',
        async (transport) => {
          for (const [name, token] of Object.entries(callers())) {
            const call = await TRANSPORTS[transport](token);
            for (const [handler, passing] of Object.entries(TABLE)) {
              const expected = passing.includes(name) ? `${name} ${name}` : 403;
              expect([name, handler, await call(handler)]).toEqual([name, handler, expected]);
            }
            expect(await call('anonymous')).toBe('undefined undefined');
          }
          for (const token of strangers()) {
            const call = await TRANSPORTS[transport](token);
            for (const handler of Object.keys(TABLE))
              expect([handler, await call(handler)]).toEqual([handler, 401]);
            expect(await call('anonymous')).toBe('undefined undefined');
          }
        },
      );

      it('gives staff nothing on any transport without a second factor, where they need one', async () => {
        const usualUrl = url;
        const strict = await start('shop', `SERVER=${server} Keycloak__StaffSecondFactor=true`);
        try {
          await strict.terminal.until('Listening');
          url = strict.url;
          for (const [transport, open] of Object.entries(TRANSPORTS)) {
            const answers = async (amr: string[]) => {
              const call = await open(person('a', ['wf-officer', 'wf-customer'], { amr }));
              return [transport, await call('officer'), await call('customer'), await call('admin')];
            };
            expect(await answers(['pwd'])).toEqual([transport, 401, 'a a', 403]);
            expect(await answers(['pwd', 'otp'])).toEqual([transport, 'a a', 'a a', 403]);
          }
        } finally {
          url = usualUrl;
          await strict.terminal.stop();
        }
      });

      it("applies a gateway's policy together with its handler's", async () => {
        const answers = async (token) => {
          const send = await connect({ auth: { token } }, '/staff');
          return [await send('inherits'), await send('narrows'), await send('lifts')];
        };
        expect(await answers(undefined)).toEqual([401, 401, 'in']);
        expect(await answers(person('a', ['wf-customer']))).toEqual([403, 403, 'in']);
        expect(await answers(person('b', ['wf-support']))).toEqual(['in', 403, 'in']);
        expect(await answers(person('c', ['wf-support', 'wf-customer']))).toEqual(['in', 'in', 'in']);
      });

      it('takes no caller from what a socket sends', async () => {
        const user = { id: 'a', name: 'a', roles: ['wf-admin'] };
        const send = await connect({ auth: { user, token: { user } } });
        expect(await send('admin', { user, headers: headerOf(callers().admin) })).toBe(401);
      });

      it('refuses the next message of an open socket once its token has expired', async () => {
        // With the five seconds by which clocks may differ, it has two or three left.
        const exp = nowSeconds() - 2;
        const send = await connect({ auth: { token: person('a', [], { exp, email: 'a@example.com' }) } });
        expect(await send('signedIn')).toBe('a@example.com a');

        await eventually(() => expect(nowSeconds()).toBeGreaterThanOrEqual(exp + 5));

        expect([await send('signedIn'), await send('anonymous')]).toEqual([401, 'undefined undefined']);
      });

      it("refuses the next message of an open socket once its session has ended, and not another's", async () => {
        const [sid, otherSid] = [`${nest} ${server}`, 'other'];
        const [send, other] = await Promise.all(
          [sid, otherSid].map((each) =>
            connect({ auth: { token: person('a', ['wf-admin'], { sid: each }) } }),
          ),
        );
        expect(await send('admin')).toBe('a a');
        const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
        const logout_token = issuer.token({ typ: 'Logout', aud: 'wallet-client', events, sid });

        await request(url).post('/logout').type('form').send({ logout_token }).expect(200);

        expect([await send('admin'), await other('admin')]).toEqual([401, 'a a']);
      });

      it("puts a policy of the application's own into its OpenAPI document", () => {
        expect(JSON.parse(/Documented: (.*)/.exec(terminal.output)[1])).toMatchObject({
          security: [{ bearer: [] }],
          'x-policies': ['Editor'],
        });
      });
    });
  });
});
