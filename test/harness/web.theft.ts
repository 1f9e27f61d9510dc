import type { Browser } from 'playwright-core';
import { eventually, type Product } from '.';
import { changeLogin } from './accounts';
import { bodyOf } from './back-office';
import { act, begin, click, dialogOf, finish, rowsOf } from './console.steps';
import { WebPage } from './web.page';
import { openTransaction, signIn } from './web.story';

/** The subjects of the mails that an address has been sent. */
type Inbox = (email: string) => string[];

const ANSWER = 'We stopped it, and the money is back.';

async function play(product: Product, inbox: Inbox, [owner, thief, officer]: WebPage[]) {
  const ada = await product.customer({ funds: '500' });
  const mailed = (subject: string) =>
    eventually(() => expect(inbox(ada.email)).toContainEqual(expect.stringContaining(subject)));

  // She verifies her email, and chooses her notices.
  await owner.signIn(ada, '/profile');
  await owner.shows('You get none of these until your email is verified.');
  await owner.page.getByLabel('Requests for money').click();
  await owner.check('notices');
  await changeLogin(product, ada, { emailVerified: true });
  await eventually(async () =>
    expect(await bodyOf(ada.get('/customers/me'))).toMatchObject({
      emailVerified: true,
      notices: { moneyIn: true, moneyOut: true, requests: false },
    }),
  );
  await owner.press('Home');

  // Someone with her password withdraws. She gets the mail, and locks.
  await thief.signIn(ada, '/withdraw');
  await thief.fill({ 'Bank account': 'DE89 3704 0044 0532 0130 00', Amount: '300' });
  await thief.press('Continue');
  await thief.press('Confirm and withdraw');
  const confirmedAtMs = performance.now();
  await mailed('A withdrawal of 300.00 USD');
  console.error(`The mail came ${Math.round(performance.now() - confirmedAtMs)} ms after the withdrawal.`);
  await owner.press('Not you? Lock your account');
  await owner.press('Lock my account');
  await owner.press('Yes, lock it');
  await owner.shows(/Your account is locked.*Choose a new password now.*Contact support/);
  await owner.check('locked');
  await mailed('account is locked');

  // That has put the thief out, and holds the payout.
  await thief.shows('Your session has ended');
  await signIn(officer, product, 'wf-officer');
  await openTransaction(officer, ada, '$300.00');
  await begin(officer, 'Claim');
  await click(officer, 'Claim withdrawal');
  await dialogOf(officer).getByRole('alert').filter({ hasText: 'frozen' }).waitFor();
  await finish(officer, 'Go back');

  // She reports it.
  await owner.press('Sign in');
  await owner.enterPassword(ada);
  await owner.press(/^Withdrawal .*300/);
  await owner.press('Report this payment');
  await owner.page.getByLabel('I did not make this payment').check();
  await owner.fill({ 'Tell us more': 'I was asleep' });
  await owner.press('Send report');
  await owner.shows(/Your report Status We are looking into it.*I was asleep/);

  // The officer is warned against lifting the lock first, fails the payout, answers, and lifts it.
  await officer.goto('/queues?queue=payouts');
  await officer.shows(/\$300\.00 .* Reported/);
  await officer.press(/^Reports \d/);
  await officer.shows('I was asleep');
  await officer.check('queue-reports');
  await rowsOf(officer, 'Reports').filter({ hasText: ada.customerNumber }).getByRole('link').first().click();
  await officer.shows(/I was asleep.*Own lock .* by the customer.*This payment The report/);
  await officer.check('report');
  await begin(officer, 'Lift');
  await officer.shows(/has withdrawals waiting.*\$300\.00 to DE89/);
  await officer.check('lift-own-lock');
  await finish(officer, 'Go back');
  await act(officer, 'Fail', { Reason: 'Not made by the customer' }, 'Fail withdrawal');
  await begin(officer, 'Resolve', { Answer: ANSWER });
  await officer.page.getByRole('radio', { name: 'Refunded' }).check();
  await finish(officer, 'Resolve report');
  await act(officer, 'Lift', { Reason: 'She has a new password' }, 'Lift restriction');
  await officer.shows('$500.00 is available No restriction is in force.');

  await mailed('We have answered your report');
  await owner.page.reload();
  await owner.shows(`Status Refunded Our answer ${ANSWER}`);
  await owner.check('report-answered');
  await owner.press('Home');
  await owner.shows('Available in USD $500.00');
}

/** A withdrawal by someone else, from its mail to the answered report. The product must send notices. */
export async function playTheft(browser: Browser, product: Product, inbox: Inbox) {
  const pages = await Promise.all(
    (['app', 'app', 'console'] as const).map((app) => WebPage.open(browser, product, app)),
  );
  try {
    await play(product, inbox, pages);
  } finally {
    const [owner, thief, officer] = pages.map((page) => page.faults);
    await Promise.all(pages.map((page) => page.close()));
    expect([
      ...owner,
      ...thief.filter((fault) => !/status of 401/.test(fault)),
      ...officer.filter((fault) => !/status of 409.*claim$/.test(fault)),
    ]).toEqual([]);
  }
  expect(pages[1].faults).toContainEqual(expect.stringContaining('status of 401'));
}
