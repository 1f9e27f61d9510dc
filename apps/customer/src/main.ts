import { runMain, serve } from '@app/platform';
import { customerApp } from './customer.module';

runMain((teardown) => serve([customerApp], teardown, () => import('../../../libs/dev-stack/src/index.js')));
