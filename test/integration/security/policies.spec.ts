import { execFileSync } from 'node:child_process';
import { Controller, Get, Module, Post, Scope, UseGuards } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { packageRoot } from '@app/dev-stack';
import * as security from '@app/security';
import { AllowAnonymous, Authorize, Policy } from '@app/security';
import type { MockIssuer } from '../../harness/mock.issuer';
import { route } from './route.maker';
import { logs, securedApp } from './secured.app';

const only = (...clients: string[]) => Authorize(Policy.ServiceToService, { clients });

const callersOf = (issuer: MockIssuer) => ({
  admin: issuer.person(['wf-admin']),
  officer: issuer.person(['wf-officer']),
  support: issuer.person(['WF-Support']),
  customer: issuer.person(['wf-customer']),
  'officer and customer': issuer.person(['wf-officer', 'wf-customer']),
  'no role': issuer.person(['admin', 'wf-administrator']),
  'person through a service client': issuer.person([], { azp: 'transaction-client' }),
  'client_id unlike azp': issuer.person(['wf-admin'], { client_id: 'transaction-client' }),
  'wallet-client': issuer.service('wallet-client'),
  'fraud-client': issuer.service('fraud-client'),
  'customer-client': issuer.service('customer-client'),
  'transaction-client': issuer.service('transaction-client'),
  'payments-client': issuer.service('payments-client', {
    realm_access: { roles: ['wf-admin', 'wf-customer'] },
  }),
  'unlisted-client': issuer.service('unlisted-client'),
});

/** Who passes a route. Every other caller must get 403, and one with no valid token 401. */
async function admitted(controller, settings = {}) {
  const { issuer, get } = await securedApp({ controllers: [controller], settings });
  await get('/it').expect(401).expect('www-authenticate', 'Bearer');
  await get('/it', issuer.person(['wf-admin', 'wf-customer'], { exp: 1 })).expect(401);
  const names = [];
  for (const [name, token] of Object.entries(callersOf(issuer))) {
    const { status, body } = await get('/it', token);
    if (status === 200) names.push(name);
    else expect([status, body.code]).toEqual([403, 'forbidden']);
  }
  return names;
}

describe.each([
  [Policy.Admin, ['admin']],
  [Policy.Customer, ['customer', 'officer and customer']],
  [Policy.Officer, ['admin', 'officer', 'officer and customer']],
  [Policy.Support, ['admin', 'officer', 'support', 'officer and customer']],
  [
    Policy.ServiceToService,
    ['wallet-client', 'fraud-client', 'customer-client', 'transaction-client', 'payments-client'],
  ],
])('the policy %s', (policy, passing) => {
  it.each([
    ['a method', () => route('it', [], [Authorize(policy)])],
    ['a controller', () => route('it', [Authorize(policy)])],
    ['a method, as a guard', () => route('it', [], [UseGuards(security[`${policy}Guard`])])],
  ])(`on %s admits only ${passing.join(', ')}`, async (_, controller) => {
    expect(await admitted(controller())).toEqual(passing);
  });
});

describe('declarations', () => {
  it('with no policy admit every signed-in caller', async () => {
    expect(await admitted(route('it', [Authorize()]))).toHaveLength(14);
  });

  it('on a controller and on its method must both pass', async () => {
    const both = route('it', [Authorize(Policy.Officer)], [Authorize(Policy.Customer)]);
    expect(await admitted(both)).toEqual(['officer and customer']);
    expect(await admitted(route('it', [Authorize(Policy.Admin)], [Authorize()]))).toEqual(['admin']);
  });

  it("open a method with @AllowAnonymous(), whatever its controller's policy and its caller's token", async () => {
    const { get } = await securedApp({
      controllers: [route('it', [Authorize(Policy.Admin)], [AllowAnonymous()])],
    });
    await get('/it').expect(200);
    await get('/it', 'not a token').expect(200);
  });

  it('close a method of an open controller', async () => {
    expect(await admitted(route('it', [AllowAnonymous()], [Authorize(Policy.Admin)]))).toEqual(['admin']);
  });

  it('that both open and close a method lift nothing', async () => {
    const torn = route('it', [only('fraud-client')], [AllowAnonymous(), Authorize()]);
    expect(await admitted(torn)).toEqual(['fraud-client']);
  });

  it('narrow the service clients at each level, and never widen them', async () => {
    const narrowed = route(
      'it',
      [only('fraud-client', 'transaction-client', 'unlisted-client')],
      [only('customer-client', 'transaction-client', 'unlisted-client')],
    );
    expect(await admitted(narrowed)).toEqual(['transaction-client']);
  });

  it('take the service clients from a setting', async () => {
    const settings = { Keycloak__ServiceClients: 'unlisted-client, fraud-client' };
    const services = route('it', [Authorize(Policy.ServiceToService)]);
    expect(await admitted(services, settings)).toEqual(['fraud-client', 'unlisted-client']);
  });

  it('give an inherited method the policy of each controller that inherits it', async () => {
    class Listing {
      @Get()
      list() {}
    }
    @Controller('it')
    @AllowAnonymous()
    class Open extends Listing {}
    @Controller('it')
    @Authorize(Policy.Admin)
    class Closed extends Listing {}

    await (await securedApp({ controllers: [Open] })).get('/it').expect(200);
    expect(await admitted(Closed)).toEqual(['admin']);
  });

  it('are required: an application names every route without one, and does not start', async () => {
    @Controller('orders')
    class OrderController {
      @Get()
      @Authorize()
      list() {}

      @Post(':id/refund')
      refund() {}

      helper() {}
    }
    const ownGuard = UseGuards({ canActivate: () => true });

    await expect(securedApp({ controllers: [OrderController, route('it', [ownGuard])] })).rejects.toThrow(
      /to: POST \/orders\/:id\/refund \(OrderController.refund\), GET \/it \(Route.read\)$/,
    );
  });

  it('are not asked of a provider, from which Nest serves no route', async () => {
    class Listing {
      @Get()
      list() {}
    }
    @Module({ providers: [Listing] })
    class Library {}

    await (await securedApp({ imports: [Library] })).get('/').expect(404);
  });

  it('that a method loses by being bound for each request let nobody in', async () => {
    @Controller({ path: 'it', scope: Scope.REQUEST })
    @Authorize()
    class Bound {
      constructor() {
        this.read = this.read.bind(this);
      }

      @Get()
      @Authorize(Policy.Admin)
      read() {}
    }
    const { issuer, get } = await securedApp({ controllers: [Bound] });

    await get('/it', issuer.person([])).expect(500);
    expect(logs()).toContain('lost it by being bound');
  });

  it('reach the OpenAPI document', async () => {
    const controllers = [
      route('any', [Authorize()]),
      route('method', [], [Authorize(Policy.Officer)]),
      route('both', [Authorize(Policy.Support)], [Authorize(Policy.Admin)]),
      route('lifted', [Authorize(Policy.Admin)], [AllowAnonymous()]),
      route('closed', [AllowAnonymous()], [only('fraud-client')]),
    ];
    const { app } = await securedApp({ controllers });
    const { paths } = SwaggerModule.createDocument(app, new DocumentBuilder().addBearerAuth().build());
    const shown = (path) => [paths[path].get.security, paths[path].get['x-policies']];

    const bearer = [{ bearer: [] }];
    expect(shown('/any')).toEqual([bearer, []]);
    expect(shown('/method')).toEqual([bearer, ['Officer']]);
    expect(shown('/both')).toEqual([bearer, ['Support', 'Admin']]);
    expect(shown('/lifted')).toEqual([undefined, undefined]);
    expect(shown('/closed')).toEqual([bearer, ['ServiceToService']]);
  });
});

it('the library loads no other part of the product, and no HTTP framework', () => {
  const script = "require('./dist/libs/security/src'); console.log(Object.keys(require.cache).join('\\n'))";
  const loaded = execFileSync(process.execPath, ['-e', script], { cwd: packageRoot, env: {} })
    .toString()
    .split('\n');
  const own = loaded.filter((file) => file && !file.includes('node_modules'));

  expect(own.length).toBeGreaterThan(0);
  expect(own.filter((file) => !file.includes('/dist/libs/security/'))).toEqual([]);
  expect(loaded.filter((file) => /node_modules\/(fastify|express)\//.test(file))).toEqual([]);
});
