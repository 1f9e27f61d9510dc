import { Stack } from '@app/dev-stack';
import { WITH_EVENTS } from '../product';
import { share } from './shared.products';

export default async function shareStack() {
  const stack = await Stack.create({ onProgress: (message) => console.error(message) });
  await share('stack', stack);
  globalThis.runningStack = stack;
  globalThis.runningApps = await stack.runAll(WITH_EVENTS);
}
