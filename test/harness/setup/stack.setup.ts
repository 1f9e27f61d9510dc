import { Stack } from '@app/dev-stack';
import { WITH_EVENTS } from '../product';
import { share, stopLater } from './shared.products';

export default async function shareStack() {
  const stack = await Stack.create({ onProgress: (message) => console.error(message) });
  stopLater(stack);
  await share('stack', { maxWorkers: 1 }, async () => stack);
  globalThis.runningStack = stack;
  // The suite makes and signs in hundreds of logins. The other real Keycloaks of the tests hash as shipped.
  const { passwordPolicy } = await stack.keycloak.get<{ passwordPolicy: string }>('');
  const cheapHash = `${passwordPolicy} and hashAlgorithm(pbkdf2-sha256) and hashIterations(1)`;
  await stack.keycloak.update(() => ({ passwordPolicy: cheapHash }) as object);
  globalThis.runningApps = await stack.runAll(WITH_EVENTS);
}
