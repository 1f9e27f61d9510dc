import { serveWithDefaults } from '@app/dev-stack';
import { runMain } from '@app/platform';
import { customerApp } from './customer.module';

runMain((teardown) => serveWithDefaults([customerApp], teardown));
