import { runMain, serve } from '@app/platform';
import { walletApp } from './wallet.module';

runMain((teardown) => serve([walletApp], teardown, () => import('../../../libs/dev-stack/src/index.js')));
