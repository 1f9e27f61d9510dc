import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { times } from '../harness';
import { bodyOf, pairOf } from '../harness/back-office';
import { runVerify } from '../harness/command.runner';
import { eventually } from '../harness/index';
import { sh } from '../harness/shell';
import { Tenant } from './tenant';

const tenant = new Tenant();

it('a dump that is restored, under other defaults, has all its seals and its outside heads', async () => {
  const { postgres, sandbox } = tenant;
  const from = await postgres.newDatabase();
  const to = await postgres.newDatabase({
    timezone: "'Asia/Kolkata'",
    datestyle: "'German'",
    bytea_output: 'escape',
  });
  const { product, child, output } = await tenant.start(from, { Seals__EverySeconds: '1' });
  const [sender, receiver] = await pairOf(product);
  const [first] = await times(20, () =>
    bodyOf(sender.pay(receiver, '1', { description: 'Zoë\t\\N \u{1F600}' }), 201),
  );
  await product.officer.post(`/admin/transactions/${first.id}/reverse`, { reason: '"1.0" \\ é' }).expect(201);
  await eventually(() => expect(output()).toContain('Sealed seal:wallet:'));
  await child.stop();
  writeFileSync(join(sandbox.dir, 'heads.log'), output());

  await sh(`pg_dump --no-owner '${from.url}' | psql --quiet --set ON_ERROR_STOP=1 '${to.url}'`, sandbox.dir);

  expect(
    await runVerify(sandbox, 90_000, { Database__ConnectionString: to.url }, ['--seal', 'heads.log']),
  ).toEqual({
    code: 0,
    output: expect.stringContaining(
      'Checked the seals of customer, wallet, transaction, fraud, with the outside heads.',
    ),
  });
});
