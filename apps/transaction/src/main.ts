import { runMain, serve } from '@app/platform';
import { transactionApp } from './transaction.module';

runMain((teardown) =>
  serve([transactionApp], teardown, () => import('../../../libs/dev-stack/src/index.js')),
);
