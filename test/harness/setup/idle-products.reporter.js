/** By product: how many of its files have not ended. The sequencer sees the whole run, and fills this in. */
const filesLeft = (globalThis.filesLeft ??= new Map());
/** By product: what stops its processes. */
const afterLastFile = (globalThis.afterLastFile ??= new Map());

/** Stops a shared product when its last file has ended. Its workers' polling would take CPU time from the others. */
module.exports = class IdleProductsReporter {
  async onTestResult({ context }) {
    const product = context.config.globals.PRODUCT;
    filesLeft.set(product, filesLeft.get(product) - 1);
    if (filesLeft.get(product) === 0) await afterLastFile.get(product)?.();
  }
};
