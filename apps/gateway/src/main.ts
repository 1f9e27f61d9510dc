import { serveWithDefaults } from '@app/dev-stack';
import { runMain } from '@app/platform';
import { gatewayApp } from './gateway.module';

runMain((teardown) => serveWithDefaults([gatewayApp], teardown));
