import { gzipSync } from 'node:zlib';
import { newPerson, sharedProduct } from '../harness';
import { answerOf, bodyOf, pairOf } from '../harness/back-office';

const product = sharedProduct();

const FORM = 'application/x-www-form-urlencoded';

/** Sends the bytes as they are. */
const sending = (test, type: string, bytes: Buffer) =>
  test
    .set('content-type', type)
    .serialize((body) => body)
    .send(bytes);

describe('a login form', () => {
  let username: string;
  const logIn = (charset: string, password: string) =>
    product.anonymous
      .post('/auth/login')
      .set('content-type', FORM + charset)
      .send(`username=${username}&password=${password}`);

  beforeAll(async () => {
    const person = newPerson({ password: 'grün & 5 €=' });
    username = (await bodyOf(product.anonymous.post('/auth/register', person), 201)).email;
  });

  it.each([
    ['', 'gr%C3%BCn+%26+5+%E2%82%AC='],
    ['; charset=ISO-8859-1', 'gr%FCn+%26+5+%80%3D'],
    ['; charset="iso-8859-15"', 'gr%FCn+%26+5+%A4%3D'],
  ])('with "%s" is read from %s', (charset, password) => logIn(charset, password).expect(200));

  it('of thousands of fields is refused undecoded', async () => {
    expect(await answerOf(logIn('; charset=x', 'a&'.repeat(30_000)))).toBe('400 body');
  });

  it('that cannot be read is refused by cause, and locks no account', async () => {
    for (let tries = 0; tries < 11; tries += 1) {
      expect(await answerOf(logIn('', 'gr%FCn+%26+5+%80%3D'))).toBe('400 body');
      expect(await answerOf(logIn('; charset=cp437', 'gr%81n'))).toBe('415 unsupported_media_type');
    }
    await logIn('', 'gr%C3%BCn+%26+5+%E2%82%AC=').expect(200);
  });
});

describe('a JSON body', () => {
  it.each([
    ['iso-8859-1', 'latin1'],
    ['utf-16le', 'utf16le'],
  ] as const)('labelled %s, in %s, keeps its text', async (charset, encoding) => {
    const [sender, { customerNumber }] = await pairOf(product);
    const transfer = {
      receiverCustomerNumber: customerNumber,
      amount: '1',
      currency: 'USD',
      description: 'Müsli',
    };
    const bytes = Buffer.from(JSON.stringify(transfer), encoding);

    const sent = sending(sender.post('/transactions'), `application/json; charset=${charset}`, bytes);

    expect((await bodyOf(sent, 201)).description).toBe('Müsli');
  });

  it('that is compressed is refused by cause', async () => {
    const register = product.anonymous.post('/auth/register').set('content-encoding', 'gzip');
    const answer = sending(register, 'application/json', gzipSync(JSON.stringify(newPerson())));
    expect((await bodyOf(answer, 415)).detail).toContain('uncompressed');
  });
});
