import { APP_NAMES, Sandbox } from '@app/dev-stack';
import { Product, times, WITH_EVENTS } from '../harness';
import { bodyOf, idsOf, pairOf } from '../harness/back-office';
import { DATABASE_PASSWORD, query, SystemPostgres } from '../harness/debian.servers';
import { allCollected, FeedReader, Receiver } from '../harness/events';
import { codeBlocks } from '../harness/manual';
import { sh } from '../harness/shell';

const started: { stop(): Promise<unknown> }[] = [];
afterAll(async () => {
  for (const part of started.reverse()) await part.stop();
});

it("the feed and the webhooks go on with no gap after the module's schema has moved to another server", async () => {
  const servers = await times(2, () => SystemPostgres.start());
  started.push(...servers);
  const [from, to] = await Promise.all(servers.map((server) => server.newDatabase()));
  const sandbox = await Sandbox.create([APP_NAMES.filter((app) => app !== 'events'), ['events']], from.url);
  const receiver = await new Receiver().start();
  started.push(receiver, sandbox);
  const [, events] = await sandbox.runAll(WITH_EVENTS);
  const product = await new Product(sandbox.addresses).signInStaff();
  const [sender, payee] = await pairOf(product);
  await allCollected(product);
  const feed = FeedReader.fromNow(product.support);
  receiver.webhook = await bodyOf(product.admin.post('/admin/webhooks', { url: receiver.url }), 201);
  const paid = [];
  const pay = async () => paid.push(...(await times(10, () => bodyOf(sender.pay(payee, '1'), 201))));

  await pay();
  await allCollected(product);
  await feed.read();
  // The reader has not seen these, and the module may not have taken them.
  await pay();
  await events.stop();
  await servers[0].sql('create role events_service');
  await query(
    from.superuserUrl,
    `alter schema events owner to events_service;
    do $$ declare name text; begin
      for name in select tablename from pg_tables where schemaname = 'events' loop
        execute format('alter table events.%I owner to events_service', name);
      end loop;
      for name in select oid::regprocedure from pg_proc where pronamespace = 'events'::regnamespace loop
        execute format('alter function %s owner to events_service', name);
      end loop;
    end $$;
    grant events_service to ${from.name}`,
  );
  await pay();
  const move = codeBlocks('docs/events.md', 'sh').find((code) => code.includes('pg_dump'));
  // As on a managed server: the new admin is no superuser, and the module's role may create nothing.
  await servers[1].sql(`alter role ${to.name} createrole`);
  await query(to.url, `create role events_service login password '${DATABASE_PASSWORD}'`);
  await query(to.url, 'grant events_service to current_user');
  await sh(`OLD_URL='${from.url}' NEW_URL='${to.url}'; ${move}`, sandbox.dir);
  await product.sql('drop schema events cascade');
  await sandbox.run(['events'], {
    ...WITH_EVENTS,
    Events__Database__ConnectionString: servers[1].url(to.name, 'events_service'),
  });
  await pay();

  await allCollected(product);
  await receiver.until(paid.length);
  for (const told of [await feed.read(), receiver.verified()])
    expect(told.map(({ data }) => data.id).sort()).toEqual(idsOf(paid).sort());
});
