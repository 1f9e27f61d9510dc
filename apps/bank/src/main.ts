import { runMain, serve } from '@app/platform';
import { bankApp } from './bank.module';

runMain((teardown) => serve([bankApp], teardown, () => import('../../../libs/dev-stack/src/index.js')));
