import type { WalletEvent } from '@app/contracts';
import type { PluginModule } from '@app/platform';
import type { RuleKind } from '../../fraud/src/kinds/kind.definition';

export interface Plugin {
  name: string;
  ruleKinds?: RuleKind[];
  modules?: PluginModule[];
  /** Gets each event at least once, in the feed's order. */
  onEvent?: (event: WalletEvent, signal: AbortSignal) => void | Promise<void>;
}

/** What `wallet.config.js` exports. */
export interface Config {
  plugins: Plugin[];
}

/** Like `defineConfig`, it is there for the types. The checks come when a command loads the file. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}

export function defineConfig(config: Config): Config {
  return config;
}
