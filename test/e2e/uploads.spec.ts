import { newPerson, sharedProduct } from '../harness';
import { answerOf, bodyOf } from '../harness/back-office';
import { head, sendRaw } from '../harness/raw.client';
import { spareBankAccount } from '../harness/spare.account';
import { signedIn } from '../harness/web.visitor';

const MEGABYTE = 1024 * 1024;
const LINES = 2_000;
/** Larger than any other route's body may be. */
const STATEMENT = `Date,Amount,Text,Balance\n${Array.from(
  { length: LINES },
  (_, at) => `2020-01-02,1,Interest on the deposit number ${at},${at + 1}\n`,
).join('')}`;
/** Refused at its first bytes, and larger than the buffers of the connections on its way. */
const PDF = Buffer.alloc(20 * MEGABYTE, '%PDF-1.7\n');

const product = sharedProduct();
let path: string;

beforeAll(async () => {
  path = `/admin/bank/accounts/${(await spareBankAccount(product)).id}/statements?dryRun=true`;
});

describe('a file that is sent as a body', () => {
  it.each(['application/x-www-form-urlencoded', 'text/csv', 'application/json', undefined])(
    'is read whole with the type %s',
    async (type) => {
      const sent = product.officer.post(path).set(type ? { 'content-type': type } : {});
      void sent.write(STATEMENT);

      expect((await bodyOf(sent)).lines).toBe(LINES);
    },
  );

  it('is taken by the private listener too', async () => {
    const service = await product.service('payments-client');

    expect((await bodyOf(service.post(path.replace('admin', 'internal'), STATEMENT))).lines).toBe(LINES);
  });

  it.each([
    [{ 'content-type': 'multipart/form-data; boundary=a' }, /--data-binary/],
    [{ 'content-encoding': 'gzip' }, /uncompressed/],
  ])('is refused with %j', async (headers, advice) => {
    const { detail } = await bodyOf(product.officer.post(path, STATEMENT).set(headers), 415);

    expect(detail).toMatch(advice);
  });

  it.each([
    ['too large', 50 * MEGABYTE + 1, 413],
    ["a stranger's", 50 * MEGABYTE, 401],
  ])('is refused at its first byte if it is %s', async (_, size, status) => {
    const sent = head('POST', `/api/v1${path}`, { 'content-length': size });

    expect((await sendRaw(product.addresses.gatewayUrl, `${sent}D`)).status).toBe(status);
  });

  it("gets its answer although the reading stops midway, also in the console's session", async () => {
    const person = newPerson();
    await product.keycloak.ensureUser({ ...person, roles: ['wf-officer'] });
    const visitor = await signedIn(product.addresses, 'console', person);

    // The second asks for its connection to be closed, as proxies and many scripts do.
    for (const sent of [
      product.officer.post(path),
      visitor.fetch('post', `/api/v1${path}`).set('connection', 'close'),
    ])
      expect(await answerOf(sent.type('application/pdf').send(PDF))).toMatch(/^4\d\d statement_unreadable$/);
  });
});
