import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { walletApp } = await import('./wallet.module.js');
  return serve([walletApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
