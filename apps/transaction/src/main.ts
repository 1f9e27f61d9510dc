import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { transactionApp } = await import('./transaction.module.js');
  return serve([transactionApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
