import { type Customer, eventually, sharedProduct } from '../harness';
import { expectProblem } from '../harness/problem.checks';
import { chunk, head, sendRaw } from '../harness/raw.client';

const MAX_BODY_BYTES = 64 * 1024;
const JSON_TYPE = 'application/json';
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

const product = sharedProduct();
let customer: Customer;
beforeAll(async () => (customer = await product.customer()));

const raw = (text: string) => sendRaw(product.addresses.gatewayUrl, text);
const signedIn = () => ({ authorization: `Bearer ${customer.token}` });

describe.each([
  ['a service', '/api/v1/wallets', '{"currency":"USD"}', 409, 'wallet_exists'],
  ['the gateway', '/api/v1/auth/login', '{"grant_type":"other"}', 400, 'unsupported_grant_type'],
])('a body sent to %s', (_, path, json, status, code) => {
  const post = (body: string, type = JSON_TYPE) =>
    raw(
      head('POST', path, {
        ...signedIn(),
        ...(type && { 'content-type': type }),
        'content-length': body.length,
      }) + body,
    );
  const postChunked = (body: string) =>
    raw(
      head('POST', path, { ...signedIn(), 'content-type': JSON_TYPE, 'transfer-encoding': 'chunked' }) +
        chunk(body.slice(0, 9)) +
        chunk(body.slice(9)) +
        chunk(''),
    );
  /** Only a body that was read and understood gets this answer. */
  const expectRead = (answer) => expectProblem(answer, status, code);

  it('is read after a byte-order mark, with CRLF, and with any spelling of the JSON type', async () => {
    expectRead(await post(`${BYTE_ORDER_MARK}${json}\r\n`));
    expectRead(await post(json, 'Application/JSON; charset=UTF-8'));
    expectRead(await post(json, 'application/merge-patch+json'));
  });

  it.each([
    ['cut short', '{"password":"hunter2'],
    ['in single quotes', "{'password':'hunter2'}"],
    ['empty', ''],
    ['only a byte-order mark', BYTE_ORDER_MARK],
    ['null', 'null'],
    ['a list', '[]'],
    ['not UTF-8', '{"currency":"\xff"}'],
    ['nested 30,000 deep', `{"currency":${'['.repeat(30_000)}${']'.repeat(30_000)}}`],
    ['a huge number', `{"currency":1e999,"username":${'9'.repeat(400)}}`],
    ['with a NUL', '{"currency":"\\u0000","username":"\\u0000","password":"a"}'],
    ['with a lone surrogate', '{"currency":"\\ud800","username":"\\ud800","password":"a"}'],
    ['with a prototype', '{"__proto__":{"currency":"USD","grant_type":"other"}}'],
  ])('gets 400, and is not quoted, when it is %s', async (_, body) => {
    const answer = await post(body);

    expectProblem(answer, 400, 'validation_failed');
    expect(answer.body.errors).toContainEqual(
      expect.objectContaining({
        field: expect.any(String),
        code: expect.any(String),
        message: expect.any(String),
      }),
    );
    expect(JSON.stringify(answer.body)).not.toContain('hunter2');
  });

  it.each(['text/plain', 'application/xml', 'multipart/form-data; boundary=a', '???', ''])(
    'gets 415 with the content type "%s"',
    async (type) => expectProblem(await post(json, type), 415, 'unsupported_media_type'),
  );

  it.each([
    ['declared', post],
    ['chunked', postChunked],
  ])('may be 64 KiB and no more when %s', async (_, send) => {
    expectRead(await send(json.padEnd(MAX_BODY_BYTES)));
    expectProblem(await send(json.padEnd(MAX_BODY_BYTES + 1)), 413, 'payload_too_large');
  });
});

describe('a request', () => {
  it.each([
    ['that is not HTTP', 'hello\r\n\r\n'],
    ['with an unknown method', head('BREW', '/api/v1/wallets')],
    ['with a space in its path', head('GET', '/api/v1/wallets/a b')],
    ['with a broken header', head('GET', '/api/v1/wallets', { 'bad name': 'a' })],
    ['with a length that is no number', head('POST', '/api/v1/wallets', { 'content-length': 'ten' })],
    [
      'with two lengths',
      head('POST', '/api/v1/wallets', { 'content-length': 5, 'transfer-encoding': 'chunked' }),
    ],
    [
      'with a broken chunk',
      `${head('POST', '/api/v1/auth/login', { 'transfer-encoding': 'chunked' })}zz\r\n`,
    ],
    ['with no Host', 'GET /api/v1/wallets HTTP/1.1\r\n\r\n'],
  ])('%s gets 400, with an id that the log has', async (_, text) => {
    const answer = await raw(text);

    expectProblem(answer, 400, 'malformed_request');
    const { requestId } = answer.body;
    expect(requestId).toEqual(expect.any(String));
    await eventually(() => expect(product.logs().map((line) => line.requestId)).toContain(requestId), 5_000);
  });

  it('may have 8 KiB of headers, and gets 431 beyond 16', async () => {
    const padded = (bytes: number) =>
      raw(head('GET', '/api/v1/wallets', { ...signedIn(), 'x-padding': 'a'.repeat(bytes) }));

    expect((await padded(8 * 1024)).status).toBe(200);
    expectProblem(await padded(17 * 1024), 431, 'headers_too_large');
    expectProblem(
      await raw(head('GET', `/api/v1/wallets?${'a'.repeat(17 * 1024)}`)),
      431,
      'headers_too_large',
    );
  });

  it.each([
    'GET /nowhere',
    'GET /api/v1/wallets/a/b/c',
    'GET /api/v2/wallets',
    'GET /api/v1/auth/login',
    'GET /docs/nothing.js',
    'DELETE /api/v1/wallets',
    'TRACE /api/v1/wallets',
    'PROPFIND /api/v1/wallets',
    'PURGE /api/v1/wallets',
    'POST /health/live',
  ])('for %s gets 404', async (route) => {
    const [method, path] = route.split(' ');

    expectProblem(await raw(head(method, path, signedIn())), 404, 'not_found');
  });

  it.each([
    '/%zz',
    '/api/v1/wallets/%00',
    '/api/v1/wallets/a../b',
    `/api/v1/wallets/${'a'.repeat(5_000)}`,
    '/api/v1/wallets?limit=%zz',
    '/api/v1/wallets?limit=1&limit=2',
    '/api/v1/wallets?cursor=%00',
    '/docs/%00',
    '/docs/%2e%2e/package.json',
  ])('for a broken address gets 400 (%#)', async (target) => {
    expectProblem(await raw(head('GET', target, signedIn())), 400, 'validation_failed');
  });

  it.each([
    ['a body on a GET', { 'content-type': JSON_TYPE, 'content-length': 2 }, '{}'],
    ['a chunked body on a GET', { 'transfer-encoding': 'chunked' }, chunk('{}') + chunk('')],
    ['an unknown expectation', { expect: 'a-miracle' }, ''],
    [
      'an offer to upgrade',
      { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AA' },
      '',
    ],
  ])('is served despite %s', async (_, headers, body) => {
    const answer = await raw(head('GET', '/api/v1/customers/me', { ...signedIn(), ...headers }) + body);

    expect(answer).toMatchObject({ status: 200, body: { id: customer.id } });
  });

  it('with a form where JSON is due gets 415', async () => {
    expectProblem(await customer.post('/wallets', 'currency=EUR'), 415, 'unsupported_media_type');
  });
});
