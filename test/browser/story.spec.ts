import type { Browser } from 'playwright-core';
import { ownProduct, type Product } from '../harness';
import { MailServer } from '../harness/mail.server';
import { launchChromium } from '../harness/web.page';
import { DEFAULT_LIMITS, playStory, STORY_WITHIN_MS } from '../harness/web.story';
import { playTheft } from '../harness/web.theft';

const mail = new MailServer();
let running: Awaited<ReturnType<typeof ownProduct>>, browser: Browser;

/** One for each story: all its people share an address, and so a limit on sign-ins. */
async function start(settings = {}): Promise<Product> {
  running = await ownProduct('monolith', { ...settings, ...mail.settings, Events__Enabled: 'true' });
  return running.product;
}

beforeAll(async () => {
  [browser] = await Promise.all([launchChromium(), mail.start()]);
});
afterEach(() => running?.sandbox.stop());
afterAll(() => Promise.all([browser?.close(), mail.stop()]));

it(
  'on the stand-in, customers and staff go from sign-up to payout in the pages, under the default limits',
  async () => playStory(browser, await start(DEFAULT_LIMITS)),
  STORY_WITHIN_MS,
);

it(
  'on the stand-in, a customer locks out a thief, reports the withdrawal, and gets the money back',
  async () => playTheft(browser, await start(), (email) => mail.to({ email }).map(({ subject }) => subject)),
  STORY_WITHIN_MS,
);
