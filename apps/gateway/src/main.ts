import { runMain, serve } from '@app/platform';
import { gatewayApp } from './gateway.module';

runMain((teardown) => serve([gatewayApp], teardown, () => import('../../../libs/dev-stack/src/index.js')));
