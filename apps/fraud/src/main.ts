import { runMain, serve } from '@app/platform';
import { fraudApp } from './fraud.module';

runMain((teardown) => serve([fraudApp], teardown, () => import('../../../libs/dev-stack/src/index.js')));
