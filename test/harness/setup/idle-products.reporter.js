/** Stops a shared product when its last file has ended. Its workers' polling would take CPU time from the others. */
module.exports = class IdleProductsReporter {
  async onTestResult({ context }) {
    // The sequencer, which sees the whole run, has counted the files. The product's set-up has added `stop`.
    const product = globalThis.sharedProducts?.[context.config.globals.PRODUCT];
    if (product && --product.filesLeft === 0) await product.stop?.();
  }
};
