const { default: Sequencer } = require('@jest/test-sequencer');

/** Files that start products of their own are the long ones. They all begin early, so that none ends the run alone. */
const OWN_PRODUCTS_WITHIN = 0.8;

/** Spreads each project's files over the whole run, so that workers seldom queue for the same shared product. */
module.exports = class MixingSequencer extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    const progressAt = (test) => {
      const ofProject = sorted.filter(({ context }) => context === test.context);
      const share = test.context.config.globals.PRODUCT ? 1 : OWN_PRODUCTS_WITHIN;
      return (share * ofProject.indexOf(test)) / ofProject.length;
    };
    return sorted.toSorted((a, b) => progressAt(a) - progressAt(b));
  }
};
