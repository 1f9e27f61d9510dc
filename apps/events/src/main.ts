import { loadPlugins, runMain, serve } from '@app/platform';

runMain(async (teardown) => {
  await loadPlugins();
  const { eventsApp } = await import('./events.module.js');
  return serve([eventsApp], teardown, () => import('../../../libs/dev-stack/src/index.js'));
});
