import { pollUntil } from '@app/dev-stack';
import { tally, times } from '../../harness';
import { MockIssuer, newKey } from '../../harness/mock.issuer';
import { holdClock, logs, securedApp, started } from './secured.app';

const nextKey = newKey();
const WAIT = { timeoutMs: 10_000 };

beforeEach(holdClock);

describe('signing keys', () => {
  it('take in a rotated key at its first use, beside the old one', async () => {
    const { issuer, me } = await securedApp();
    issuer.published.push(nextKey);
    await me(issuer.token({}, { key: nextKey })).expect(200);
    await me(issuer.token()).expect(200);
  });

  it.each([
    ['removed', () => [nextKey], 401],
    ['replaced under the same id', ({ kid }) => [{ ...nextKey, kid }], 401],
    ['removed as the last one', () => [], 503],
  ])('drop within a minute a key that is %s, with the tokens it had passed', async (_, left, status) => {
    const { issuer, me } = await securedApp();
    const token = issuer.token();
    await me(token).expect(200);

    issuer.published = left(issuer.key);
    jest.advanceTimersByTime(60_000);

    expect(await pollUntil(async () => (await me(token)).status === status, WAIT)).toBe(true);
    await me(issuer.token()).expect(status);
  });

  it("leave out the realm's encryption key", async () => {
    const { issuer, me } = await securedApp();
    issuer.published.push({ ...nextKey, use: 'enc' });
    await me(issuer.token({}, { key: nextKey })).expect(401);
    expect(issuer.count('/certs')).toBe(2);
  });

  it('cost Keycloak one request in five seconds under a flood of unknown ids, while real tokens pass', async () => {
    const { issuer, me } = await securedApp();
    const unknown = (n) => issuer.token({}, { header: { kid: `unknown-${n}` } });
    issuer.received = [];

    const answers = await times(200, (n) => me(n % 4 === 0 ? issuer.token() : unknown(n)));
    expect(tally(answers)).toEqual({ 200: 50, '401 unauthorized': 150 });
    jest.advanceTimersByTime(4_999);
    await me(unknown(0)).expect(401);
    expect(issuer.count('/certs')).toBe(1);

    issuer.published.push(nextKey);
    jest.advanceTimersByTime(1);
    await me(issuer.token({}, { key: nextKey })).expect(200);
    expect(issuer.count('/certs')).toBe(2);
  });

  it('serve real tokens while an unknown id waits for a Keycloak that hangs', async () => {
    const { issuer, me } = await securedApp();
    let release;
    const released = new Promise<'hang up'>((resolve) => (release = resolve));
    Object.assign(issuer, { answer: () => released, received: [] });
    const waiting = me(issuer.token({}, { key: nextKey })).then(({ status }) => status);
    expect(await pollUntil(() => issuer.count('/certs') === 1, WAIT)).toBe(true);

    expect(await Promise.race([waiting, me(issuer.token()).then(({ status }) => status)])).toBe(200);
    release('hang up');
    expect(await waiting).toBe(401);
  });

  it.each([
    ['is down', () => 'hang up'],
    ['answers 500', () => ({ status: 500 })],
    ['is replaced by a maintenance page', () => ({ body: 'Back soon' })],
  ])('keep working while Keycloak %s', async (_, answer) => {
    const { issuer, me } = await securedApp({ settings: { Keycloak__Issuer: 'https://fixed.invalid' } });
    Object.assign(issuer, { answer });
    jest.advanceTimersByTime(60_000);
    expect(await pollUntil(() => logs().includes('Signing keys cannot be read'), WAIT)).toBe(true);

    await me(issuer.token({ iss: 'https://fixed.invalid' })).expect(200);
    await me(issuer.token({ iss: 'https://fixed.invalid' }, { key: nextKey })).expect(401);
  });

  it('give 503, not 401, until Keycloak has answered once', async () => {
    const issuer = await started(new MockIssuer());
    issuer.down = true;
    const { me, get } = await securedApp({ issuer });

    const { headers } = await me(issuer.token()).expect(503, /service_unavailable/);
    expect(headers['www-authenticate']).toBeUndefined();
    await get('/me').expect(401);

    issuer.down = false;
    jest.advanceTimersByTime(500);
    await me(issuer.token()).expect(200);
  });
});
