import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { fraudApp } = await import('./fraud.module.js');
  return serve([fraudApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
