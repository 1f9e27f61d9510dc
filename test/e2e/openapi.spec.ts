import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import request from 'supertest';
import { packageRoot } from '@app/dev-stack';
import { sharedProduct } from '../harness';
import { privateListeners } from '../harness/metrics.reader';
import { registeredRoutes } from '../harness/route.list';

const product = sharedProduct();

/** Each topology is compared with this one file, and so with every other. */
const published = JSON.parse(readFileSync(join(packageRoot, 'docs/openapi.json'), 'utf8'));
const operations = Object.entries(published.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation] as const),
);
const UPLOAD = 'POST /api/v1/admin/bank/accounts/{id}/statements';
const DOWNLOADS = {
  'GET /api/v1/admin/bank/statements/{id}/file': 'application/octet-stream',
  'GET /api/v1/admin/bank/payout-files/{id}/file': 'text/xml',
};
const schemaOf = ({ schema }) => published.components.schemas[schema.$ref.split('/').pop()];

describe('the OpenAPI document', () => {
  it('is the one in docs/openapi.json, which `npm run openapi` rewrites', async () => {
    const { body: served } = await product.anonymous.get('~/docs-json').expect(200);

    expect(served).toEqual(published);
  });

  it('has every public route that the processes register, and no other', () => {
    const registered = registeredRoutes(product)
      .filter((route) => /^(?!HEAD)\w+ \/(api\/v1\/(?!internal\/)|health\/)/.test(route))
      .map((route) => route.replace(/:(\w+)/g, '{$1}'));

    expect(operations.map(([route]) => route).sort()).toEqual(
      [...registered, 'POST /api/v1/auth/register'].sort(),
    );
  });

  it("says nothing of internal routes, nor does any service's own", async () => {
    for (const url of privateListeners(product)) {
      expect((await request(url).get('/openapi.json').expect(200)).text).not.toMatch(/internal|backchannel/i);
    }
    expect(JSON.stringify(published)).not.toMatch(/internal|backchannel/i);
  });

  it('resolves every reference, and gives each operation an id of its own', () => {
    const referenced = JSON.stringify(published).match(/(?<=#\/components\/schemas\/)\w+/g);

    expect(new Set(referenced)).toEqual(new Set(Object.keys(published.components.schemas)));
    expect(new Set(operations.map(([, { operationId }]) => operationId)).size).toBe(operations.length);
  });

  it('offers a generator no float, no second tag and no second way to send a body', () => {
    expect(JSON.stringify(published)).not.toMatch(/"type":"number"|"anyOf"/);
    for (const [route, { tags, requestBody }] of operations) {
      expect([route, tags.length]).toEqual([route, 1]);
      const type = route === UPLOAD ? 'application/octet-stream' : 'application/json';
      if (requestBody) expect(Object.keys(requestBody.content)).toEqual([type]);
    }
  });

  it('is where the front page leads', async () => {
    await product.anonymous.get('~/').expect(200, /href="\/docs"/);
    await product.anonymous.get('~/docs').expect(200, /swagger-ui/);
  });
});

describe.each(operations)('%s in the OpenAPI document', (route, operation) => {
  const { summary, description, security, requestBody, responses } = operation;

  it('has a summary, and an example of its body and of each answer', () => {
    expect(summary).toMatch(/\w/);
    if (requestBody && route !== UPLOAD)
      expect(schemaOf(requestBody.content['application/json']).example).toBeDefined();
    for (const status of Object.keys(responses).filter((each) => each !== '204')) {
      const {
        'application/json': json,
        'text/csv': csv,
        'application/problem+json': problem,
        ...files
      } = responses[status].content;
      if (csv) expect(csv.example).toMatch(/^\w+(,\w+)+$/);
      if (!csv && !json && !problem) expect([route, Object.keys(files)]).toEqual([route, [DOWNLOADS[route]]]);
      else if (json || !csv)
        expect([status, json?.example ?? problem.examples]).toEqual([status, expect.any(Object)]);
    }
  });

  it('states the policy that is enforced, and lists the errors that are given', async () => {
    const [method, path] = route
      .replace('{service}', 'wallet')
      .replace(/\{\w+\}/g, '1')
      .split(' ');
    const policy = /^\*\*Policy:\*\* (.+?)\./.exec(description)[1];
    const { anonymous, support, officer, admin } = product;

    const answers = await Promise.all(
      [anonymous, support, officer, admin].map((caller) => caller.send(method.toLowerCase(), `~${path}`)),
    );

    expect(answers.map(({ status }) => (status === 401 || status === 403 ? status : 'in'))).toEqual(
      {
        anonymous: ['in', 'in', 'in', 'in'],
        'any signed-in caller': [401, 'in', 'in', 'in'],
        Support: [401, 'in', 'in', 'in'],
        Officer: [401, 403, 'in', 'in'],
        Admin: [401, 403, 403, 'in'],
        Customer: [401, 403, 403, 403],
      }[policy],
    );
    expect(security).toEqual(policy === 'anonymous' ? [] : [{ login: [] }, { bearer: [] }]);
    for (const { status, body } of answers) {
      const error = ['content', 'application/problem+json', 'examples', body.code];
      expect(responses).toHaveProperty([status, ...(status >= 400 ? error : [])]);
    }
  });
});
