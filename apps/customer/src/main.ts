import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { customerApp } = await import('./customer.module.js');
  return serve([customerApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
