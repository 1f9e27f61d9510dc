import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, otherVariablesInEnvFile } from '@app/security';
import { type LoadedPlugin, PLUGINS } from '../plugin.list';
import { addService } from '../service.table';
import type { ServiceDefinition } from './app.definition';
import { PluginModule, tableFaults } from './plugin.module';

const FILES = ['wallet.config.js', 'wallet.config.mjs'];
const PARTS = ['name', 'ruleKinds', 'modules', 'onEvent'];

/** The modules of `PLUGINS`. */
export const PLUGIN_APPS: ServiceDefinition[] = [];

let loading: Promise<void> | undefined;

/** Reads a project's plugins, once. It must come before the code of any app is loaded, which takes them up. */
export function loadPlugins(dir = process.cwd()): Promise<void> {
  return (loading ??= load(dir));
}

async function load(dir: string): Promise<void> {
  const [file, second] = FILES.map((name) => join(dir, name)).filter((path) => existsSync(path));
  if (!file) return;
  if (second) throw new Error(`There are both ${FILES.join(' and ')}. Keep one.`);
  for (const [name, value] of Object.entries(otherVariablesInEnvFile())) process.env[name] ??= value;
  for (const [index, plugin] of (await pluginsIn(file)).entries()) {
    const { name } = (plugin ?? {}) as { name?: unknown };
    if (typeof name !== 'string' || name === '')
      throw new Error(`Plugin ${index + 1} of ${basename(file)} has no name.`);
    add(plugin as LoadedPlugin);
  }
}

async function pluginsIn(file: string): Promise<unknown[]> {
  interface Exported {
    default?: Exported;
    plugins?: unknown;
  }
  const loaded = (await import(pathToFileURL(file).href).catch((error: unknown) => {
    // The stack shows the developer which of their files it was.
    throw new Error(
      `${basename(file)} cannot be loaded: ${(error as Error | null)?.stack ?? messageOf(error)}`,
    );
  })) as Exported;
  // A default export that was compiled to CommonJS lies one level deeper.
  const plugins = (loaded.default?.default ?? loaded.default)?.plugins;
  if (Array.isArray(plugins)) return plugins as unknown[];
  throw new Error(
    `${basename(file)} must export defineConfig({ plugins: [...] }), as its default or as module.exports.`,
  );
}

function add(plugin: LoadedPlugin & { modules?: unknown }): void {
  const { name, ruleKinds = [], modules = [], onEvent } = plugin;
  const refusal = (faults: string[]): Error =>
    new Error(`The plugin ${name} cannot be used: ${faults.join('; ')}.`);
  const faults = Object.keys(plugin)
    .filter((key) => !PARTS.includes(key))
    .map((key) => `${key} is not a part of a plugin`);
  if (PLUGINS.some((other) => other.name === name)) faults.push('another plugin has its name');
  if (![ruleKinds, modules].every(Array.isArray)) faults.push('ruleKinds and modules must be lists');
  if (onEvent !== undefined && typeof onEvent !== 'function') faults.push('onEvent must be a function');
  if (faults.length > 0) throw refusal(faults);

  for (const module of modules as unknown[]) {
    // Another copy's guards and clients would be strangers to this one's.
    if (!(module instanceof PluginModule))
      throw refusal([
        'its modules must come from defineModule() of the copy of wallet-framework that is running',
      ]);
    const misplaced = tableFaults(module.place);
    const wrong = misplaced.length > 0 ? misplaced : module.faults();
    if (wrong.length > 0) throw refusal(wrong.map((fault) => `its module ${module.place.name} ${fault}`));
    addService(name, module.place);
    PLUGIN_APPS.push(module.app);
  }
  PLUGINS.push(plugin);
}
