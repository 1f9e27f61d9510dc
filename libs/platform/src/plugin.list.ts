/** A plugin, as far as a part of the product that takes it up must know. */
export interface LoadedPlugin {
  name: string;
  ruleKinds?: readonly object[];
  onEvent?: (event: never) => unknown;
}

/** Those of `wallet.config.js`. It is filled before the code of any app is loaded, and never changes afterwards. */
export const PLUGINS: LoadedPlugin[] = [];
