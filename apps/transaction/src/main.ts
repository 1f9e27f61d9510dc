import { serveWithDefaults } from '@app/dev-stack';
import { runMain } from '@app/platform';
import { transactionApp } from './transaction.module';

runMain((teardown) => serveWithDefaults([transactionApp], teardown));
