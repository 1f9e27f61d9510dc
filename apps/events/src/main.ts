import { serveWithDefaults } from '@app/dev-stack';
import { runMain } from '@app/platform';
import { eventsApp } from './events.module';

runMain((teardown) => serveWithDefaults([eventsApp], teardown));
