import { runMain, serve } from '@app/platform';
import { eventsApp } from './events.module';

runMain((teardown) => serve([eventsApp], teardown, () => import('../../../libs/dev-stack/src/index.js')));
