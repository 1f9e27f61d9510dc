import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { gatewayApp } = await import('./gateway.module.js');
  return serve([gatewayApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
