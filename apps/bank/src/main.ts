import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { bankApp } = await import('./bank.module.js');
  return serve([bankApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
