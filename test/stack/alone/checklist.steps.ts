import { appendFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import request from 'supertest';
import { freePorts, type Stack, startPostgres, startRedis, startVault } from '@app/dev-stack';
import { eventually, Product } from '../../harness';
import { bodyOf } from '../../harness/back-office';
import { linkMailedTo } from '../../harness/login.page';
import { codeBlocks } from '../../harness/manual';
import { afterTest } from '../../harness/stack';
import { servedPage, userAfterSignIn } from '../../harness/web.login';
import { cli, scratchFolder, SLOW_TEST_MS } from '../command.runner';

/** The manual's lines, with ours in the place of the values that name a host, a file or a secret. */
function filledIn(block: string, ours: Record<string, string>) {
  const written = parse(block);
  expect(Object.keys(written)).toEqual(expect.arrayContaining(Object.keys(ours)));
  return Object.entries({ ...written, ...ours })
    .map(([key, value]) => `${key}=${value}\n`)
    .join('');
}

/** Runs one of the manual's command lines, with the variables that it sets before the command. */
function typed(line: string, settings: object, cwd: string) {
  const [variables, args] = line.trim().split('wallet-framework ');
  return cli(args.split(' '), { ...parse(variables.replaceAll(' ', '\n')), ...settings }, { cwd });
}

/** On the Keycloak and mail server of a stack in production mode, with an empty Vault, PostgreSQL and Redis. */
export function followsChecklist(stackOf: () => Stack) {
  it(
    'takes empty servers to a product that mails, moves money, serves its pages and asks staff for a code',
    async () => {
      const { tls, keycloak, mail, addresses } = stackOf();
      const [dataDir, desk, server] = [scratchFolder(), scratchFolder(), scratchFolder()];
      const [vaultPort, redisPort, port, privatePort] = await freePorts(4);
      const [gatewayUrl, privateUrl] = [port, privatePort].map((each) => `https://127.0.0.1:${each}`);
      const consoleOrigin = `https://localhost:${port}`;
      const [forProvision, forServe] = codeBlocks('docs/deployment.md', 'ini');
      const [provision, serve] = codeBlocks('docs/deployment.md', 'sh');
      const trust = { NODE_EXTRA_CA_CERTS: tls.caFile };

      await keycloak.call('DELETE', '');
      const postgres = await startPostgres({ dataDir });
      afterTest(() => postgres.stop());
      const vault = await startVault({ dataDir, port: vaultPort, tls });
      afterTest(() => vault.stop());
      // The stack's Redis has counted the logins of the tests before, against the same default limit.
      const redis = await startRedis({ dataDir, port: redisPort });
      afterTest(() => redis.stop());

      writeFileSync(
        join(desk, '.env'),
        filledIn(forProvision, {
          Keycloak__BaseUrl: addresses.identity.baseUrl,
          Provision__KeycloakPassword: addresses.identity.admin.password,
          Vault__Address: vault.access.address,
          Vault__Token: vault.access.token,
          Database__ConnectionString: postgres.url,
          Redis__Url: redis.url,
          Provision__PublicUrl: gatewayUrl,
          Provision__BackchannelUrl: `${privateUrl}/backchannel-logout`,
          Mail__Url: mail.url,
          Web__ConsoleOrigin: consoleOrigin,
        }),
      );
      expect(await typed(provision, trust, desk).ended).toEqual({
        code: 0,
        output: expect.stringContaining('changes made'),
      });

      renameSync(join(desk, 'out/monolith.env'), join(server, '.env'));
      expect(statSync(join(server, '.env')).mode & 0o777).toBe(0o600);
      appendFileSync(
        join(server, '.env'),
        filledIn(forServe, {
          Tls__CertFile: tls.certFile,
          Tls__KeyFile: tls.keyFile,
          Private__Host: '127.0.0.1',
          Web__ConsoleOrigin: consoleOrigin,
          Web__AppOrigin: gatewayUrl,
        }),
      );
      const listeners = { Gateway__Host: '127.0.0.1', Gateway__Port: port, Private__Port: privatePort };
      const log = await typed(serve, { ...trust, ...listeners }, server).prints('Started gateway');
      // JSON is the format of production alone.
      expect(log).toContain('"msg":"Started gateway');

      const product = new Product({
        ...addresses,
        gatewayUrl,
        privateUrls: { transaction: privateUrl } as never,
      });
      const officer = await product.userWith(['wf-officer']);
      await officer.get('/admin/transactions').expect(401);

      const [sender, receiver] = [await product.customer(), await product.customer()];
      const deposit = {
        customerNumber: sender.customerNumber,
        amount: '5',
        currency: 'USD',
        reference: 'first',
      };
      await (
        await product.service('payments-client')
      )
        .post('/internal/transactions/deposits', deposit)
        .expect(201);
      expect((await bodyOf(sender.pay(receiver, '2'), 201)).status).toBe('Completed');
      expect(await linkMailedTo(mail, sender.email, /Verify your email/)).toContain(gatewayUrl);

      const { ca } = addresses;
      await servedPage(consoleOrigin, 'console', ca);
      await request(gatewayUrl).get('/console/').ca(ca).expect(404);
      expect(await userAfterSignIn(gatewayUrl, 'app', sender, ca)).toMatchObject({ roles: ['wf-customer'] });
      expect(await userAfterSignIn(consoleOrigin, 'console', sender, ca)).toMatchObject({ roles: [] });

      await keycloak.signOut(sender.email);
      await eventually(() => sender.get('/wallets').expect(401));
    },
    SLOW_TEST_MS,
  );
}
