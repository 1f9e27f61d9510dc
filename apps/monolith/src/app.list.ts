import { type AppDefinition, PLUGIN_APPS, SERVICE_NAMES } from '@app/platform';

export const appNames = (): string[] => ['gateway', ...SERVICE_NAMES];

/** Loads the apps that `names` picks out of `among`, or all of them if it is empty. No other app's code is loaded. */
export function pick<App extends AppDefinition>(among: string[], names: string[] = []): Promise<App[]> {
  const wanted = names.flatMap((name) => name.toLowerCase().split(',')).filter(Boolean);
  const unknown = wanted.find((name) => !among.includes(name));
  if (unknown) throw new Error(`error: unknown module '${unknown}' (choose from ${among.join(', ')})`);
  const load = async (name: string): Promise<App> =>
    (PLUGIN_APPS.find((app) => app.name === name) ??
      ((await import(`../../${name}/src/index.js`)) as Record<string, App>)[`${name}App`]) as App;
  return Promise.all(among.filter((name) => wanted.length === 0 || wanted.includes(name)).map(load));
}
