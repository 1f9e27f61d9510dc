import type { Browser } from 'playwright-core';
import { ownProduct } from '../harness';
import { MailServer } from '../harness/mail.server';
import { launchChromium } from '../harness/web.page';
import { DEFAULT_LIMITS, playStory, STORY_WITHIN_MS } from '../harness/web.story';
import { playTheft } from '../harness/web.theft';

const mail = new MailServer();
let running: Awaited<ReturnType<typeof ownProduct>>, browser: Browser;

beforeAll(async () => {
  await mail.start();
  const settings = { ...DEFAULT_LIMITS, ...mail.settings, Events__Enabled: 'true' };
  [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', settings)]);
});
afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop(), mail.stop()]));

it(
  'on the stand-in, customers and staff go from sign-up to payout in the pages, under the default limits',
  () => playStory(browser, running.product),
  STORY_WITHIN_MS,
);

it(
  'on the stand-in, a customer locks out a thief, reports the withdrawal, and gets the money back',
  () => playTheft(browser, running.product, (email) => mail.to({ email }).map(({ subject }) => subject)),
  STORY_WITHIN_MS,
);
