import { serveWithDefaults } from '@app/dev-stack';
import { runMain } from '@app/platform';
import { fraudApp } from './fraud.module';

runMain((teardown) => serveWithDefaults([fraudApp], teardown));
