import { HttpService } from '@nestjs/axios';
import type { FactoryProvider } from '@nestjs/common';
import { defineModule, FeedContract, OutboxClient } from '@app/contracts';
import { Database, type Host, PLUGINS, SERVICES } from '@app/platform';
import { DeliveryController } from './deliveries/delivery.controller';
import { DeliveryDispatcher } from './deliveries/delivery.dispatcher';
import { DeliveryQueue } from './deliveries/delivery.queue';
import { DeliveryRecorder } from './deliveries/delivery.recorder';
import { DeliverySender } from './deliveries/delivery.sender';
import { DeliveryService } from './deliveries/delivery.service';
import { DeliveryWatcher } from './deliveries/delivery.watcher';
import { EventCollector } from './event.collector';
import { eventsSettings, whyKeyIsUnfit } from './events.settings';
import { FeedController, InternalFeedController } from './feeds/feed.controller';
import { FeedService } from './feeds/feed.service';
import { events } from './migrations/0001-events.migration';
import { pluginCursors } from './migrations/0003-plugin-cursors.migration';
import { PluginCursors } from './plugins/plugin.cursors';
import { type EventHandler, PluginFeeder } from './plugins/plugin.feeder';
import { PluginWatcher } from './plugins/plugin.watcher';
import { PruningWorker } from './pruning.worker';
import { ResealingWorker } from './webhooks/resealing.worker';
import { SecretBox } from './webhooks/secret.box';
import { WebhookController } from './webhooks/webhook.controller';
import { WebhookService } from './webhooks/webhook.service';

/** One for each module that writes events, so that one which is down holds up no other's. */
function collectors(host: Host): FactoryProvider[] {
  return SERVICES.events.calls.map((name) => ({
    provide: Symbol(`collector of ${name}`),
    inject: [HttpService, Database, DeliveryDispatcher],
    useFactory: (http: HttpService, db: Database, dispatcher: DeliveryDispatcher) => {
      const outbox = host.hosts(name) ? host.outboxOf(name) : new OutboxClient(http, host.urlOf(name), name);
      return new EventCollector(outbox, db, dispatcher);
    },
  }));
}

function feeders(): FactoryProvider[] {
  return PLUGINS.filter(({ onEvent }) => onEvent).map((plugin) => ({
    provide: Symbol(`feeder of ${plugin.name}`),
    inject: [PluginCursors],
    useFactory: (cursors: PluginCursors) =>
      new PluginFeeder(plugin.name, (plugin.onEvent as unknown as EventHandler).bind(plugin), cursors),
  }));
}

export const eventsApp = defineModule({
  name: 'events',
  settings: eventsSettings,
  check: whyKeyIsUnfit,
  migrations: {
    '0001-events': events,
    '0002-versions': 'alter table events.webhooks add version integer not null default 1',
    '0003-plugin-cursors': pluginCursors,
  },
  auditArea: 'webhooks',
  controllers: [FeedController, InternalFeedController, WebhookController, DeliveryController],
  providers: [
    FeedService,
    WebhookService,
    SecretBox,
    ResealingWorker,
    DeliveryService,
    DeliveryQueue,
    DeliverySender,
    DeliveryRecorder,
    DeliveryDispatcher,
    DeliveryWatcher,
    PluginCursors,
    PluginWatcher,
    PruningWorker,
    { provide: FeedContract, useExisting: FeedService },
  ],
  exports: [FeedContract],
  providersFor: (host) => [...collectors(host), ...feeders()],
});
