import type { Browser } from 'playwright-core';
import { ownProduct } from '../harness';
import { launchChromium } from '../harness/web.page';
import { DEFAULT_LIMITS, playStory, STORY_WITHIN_MS } from '../harness/web.story';

let running: Awaited<ReturnType<typeof ownProduct>>, browser: Browser;

beforeAll(async () => {
  [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', DEFAULT_LIMITS)]);
});
afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

it(
  'on the stand-in, customers and staff go from sign-up to payout in the pages, under the default limits',
  () => playStory(browser, running.product),
  STORY_WITHIN_MS,
);
