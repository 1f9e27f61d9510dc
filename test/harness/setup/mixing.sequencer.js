const { default: Sequencer } = require('@jest/test-sequencer');

/** Files that start products of their own are the long ones. They all begin early, so that none ends the run alone. */
const OWN_PRODUCTS_WITHIN = 0.8;
/** Two shared products keep two workers busy. Their files then come early, so that the products can soon be stopped. */
const SEVERAL_SHARED_WITHIN = 0.12;

const productOf = ({ context }) => context.config.globals.PRODUCT;

/** Mixes the projects' files, so that workers seldom queue for the same shared product. */
module.exports = class MixingSequencer extends Sequencer {
  constructor(options) {
    super(options);
    this.isInBand = options.globalConfig.maxWorkers === 1;
  }

  async sort(tests) {
    const sorted = await super.sort(tests);
    const products = new Set(sorted.map(productOf).filter(Boolean));
    // For `idle-products.reporter.js`.
    globalThis.sharedProducts = {};
    for (const name of products)
      globalThis.sharedProducts[name] = {
        filesLeft: sorted.filter((test) => productOf(test) === name).length,
      };

    // With one worker nothing queues. Shared products' files come first, so that the others have the machine alone.
    if (this.isInBand) return [...sorted.filter(productOf), ...sorted.filter((test) => !productOf(test))];

    const sharedWithin = products.size > 1 ? SEVERAL_SHARED_WITHIN : 1;
    const progressAt = (test) => {
      const ofProject = sorted.filter(({ context }) => context === test.context);
      const share = productOf(test) ? sharedWithin : OWN_PRODUCTS_WITHIN;
      return (share * ofProject.indexOf(test)) / ofProject.length;
    };
    return sorted.toSorted((a, b) => progressAt(a) - progressAt(b));
  }
};
