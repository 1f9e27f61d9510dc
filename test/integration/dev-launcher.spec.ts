import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { type Addresses, freePorts, packageRoot } from '@app/dev-stack';
import { Client, eventually } from '../harness';
import { bodyOf } from '../harness/back-office';
import { expectProblem } from '../harness/problem.checks';
import { Terminal } from '../harness/shell';

describe('dev on the stand-in, where staff need a second factor', () => {
  const dir = mkdtempSync(join(tmpdir(), 'wallet-dev-'));
  let dev: Terminal, addresses: Addresses, privateUrl: string;

  const signIn = async (username: string) => {
    const login = new Client(addresses).post('/auth/login', { username, password: 'wallet-dev-password' });
    return new Client(addresses, (await bodyOf(login)).access_token);
  };

  beforeAll(async () => {
    const [gateway, privatePort, identity] = await freePorts(3);
    const settings = [
      `Gateway__Port=${gateway}`,
      `Private__Port=${privatePort}`,
      `Dev__IdentityPort=${identity}`,
      'Keycloak__StaffSecondFactor=true',
    ];
    writeFileSync(join(dir, '.env'), settings.join('\n'));
    addresses = { gatewayUrl: `http://localhost:${gateway}` } as Addresses;
    privateUrl = `http://127.0.0.1:${privatePort}`;
    dev = new Terminal(
      `"${process.execPath}" "${join(packageRoot, 'dist/apps/monolith/src/main.js')}" dev`,
      dir,
    );
    await dev.until('is ready');
  });
  afterAll(async () => {
    await dev?.stop();
    rmSync(dir, { recursive: true, force: true });
  });

  it('starts, says that the stand-in has none, and names the command that has', () => {
    expect(dev.output).toMatch(/stand-in for Keycloak has no second factor.*npm run start:stack/);
    expect(dev.output).toContain('the officer needs a second factor');
  });

  it('refuses an officer, and logs and counts why', async () => {
    const officer = await signIn('officer@example.com');

    const answer = await officer.get('/admin/transactions').set('x-request-id', 'no-code');

    expectProblem(answer, 401, 'insufficient_user_authentication');
    expect(answer.headers['www-authenticate']).toContain('error="insufficient_user_authentication"');
    await eventually(() => expect(dev.output).toMatch(/no-code.*missing_second_factor/));
    const { text } = await request(privateUrl).get('/metrics');
    expect(text).toMatch(
      /^wallet_access_refusals_total\{status="401",reason="missing_second_factor"\} [1-9]/m,
    );
  });

  it('serves a customer, who has 300 requests a minute of their own', async () => {
    const customer = await signIn('customer1@example.com');

    await customer.get('/wallets').expect(200).expect('x-ratelimit-limit', '300');
  });
});
