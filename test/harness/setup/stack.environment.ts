import { TestEnvironment } from 'jest-environment-node';

/** Hands the set-up's stack to each test file, so that a test can stop its servers. It needs --runInBand. */
export default class StackEnvironment extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.runningStack = globalThis.runningStack;
    this.global.runningApps = globalThis.runningApps;
  }
}
