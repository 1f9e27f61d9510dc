const { default: Sequencer } = require('@jest/test-sequencer');

/** Spreads each project's files over the whole run, so that workers seldom queue for the same shared product. */
module.exports = class MixingSequencer extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    const progressAt = (test) => {
      const ofProject = sorted.filter(({ context }) => context === test.context);
      return ofProject.indexOf(test) / ofProject.length;
    };
    return sorted.toSorted((a, b) => progressAt(a) - progressAt(b));
  }
};
