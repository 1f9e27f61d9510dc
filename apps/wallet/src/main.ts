import { serveWithDefaults } from '@app/dev-stack';
import { runMain } from '@app/platform';
import { walletApp } from './wallet.module';

runMain((teardown) => serveWithDefaults([walletApp], teardown));
