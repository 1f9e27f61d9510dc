import { randomUUID } from 'node:crypto';
import type { Browser } from 'playwright-core';
import { newPerson, type Product } from '.';
import { act, begin, buttonsOf, choose, finish, rowsOf, search } from './console.steps';
import { staffPerson, WebPage } from './web.page';

/** Takes back what the tests' usual settings change about rate limits. */
export const DEFAULT_LIMITS = {
  RateLimit__General: undefined,
  RateLimit__Auth: undefined,
  Gateway__TrustedProxies: undefined,
};

export const STORY_WITHIN_MS = 480_000;

async function signUp(app: WebPage, firstName: string, lastName: string) {
  const person = newPerson({ firstName, lastName });
  await app.goto();
  await app.press('Create an account');
  await app.fill({
    'First name': firstName,
    'Last name': lastName,
    Email: person.email,
    Password: person.password,
  });
  await app.press('Create account');
  await app.shows('Your account is ready');
  await app.press('Sign in');
  await app.enterPassword(person);
  await app.shows(`Hello, ${firstName}`);
  return person;
}

export async function signIn(staff: WebPage, product: Product, role: string) {
  const person = await staffPerson(product, [role]);
  await staff.goto();
  await staff.press('Sign in');
  await staff.enterPassword(person);
  await staff.shows('Trial balance');
}

/** Searches for a customer, and opens the transaction of theirs with this amount. */
export async function openTransaction(staff: WebPage, { email }: { email: string }, amount: string) {
  await search(staff, email);
  await staff.page.waitForURL('**/customers/*');
  await rowsOf(staff, 'Transactions').filter({ hasText: amount }).getByRole('link').first().click();
  await staff.shows('Requested');
}

async function play(product: Product, [adasApp, gracesApp, officer, support]: WebPage[]) {
  // A customer signs up, and an officer funds her.
  const ada = await signUp(adasApp, 'Ada', 'Lovelace');
  await signIn(officer, product, 'wf-officer');
  await search(officer, ada.email);
  await act(
    officer,
    'Move money > Record a deposit',
    { Amount: '2,000', Reference: randomUUID() },
    'Review',
    'Deposit',
  );
  await adasApp.shows('Available in USD $2,000.00');

  // She pays another customer's request, from its link.
  const grace = await signUp(gracesApp, 'Grace', 'Hopper');
  await gracesApp.press('Requests');
  await gracesApp.press('New request');
  await gracesApp.fill({ Amount: '40', Note: 'Concert tickets' });
  await gracesApp.press('Create request');
  await adasApp.page.goto(await gracesApp.page.getByLabel('Link', { exact: true }).inputValue());
  await adasApp.press('Review and pay');
  await adasApp.press('Confirm and send');
  await adasApp.shows(/Sent to Grace H\..*Concert tickets/);
  await gracesApp.shows('Status Paid');
  await gracesApp.press('Home');

  // The officer's rule holds her large transfer, and she asks for a withdrawal.
  await officer.press('Fraud rules');
  await begin(officer, 'Add a rule', { 'Largest amount': '1000' });
  await choose(officer, { Currency: 'USD', 'For customers below': 'Identity verified' });
  await finish(officer, 'Add rule');
  await adasApp.press('Send to them again');
  await adasApp.fill({ Amount: '1,200' });
  await adasApp.press('Continue');
  await adasApp.press('Confirm and send');
  await adasApp.shows('waiting for a security check');
  await adasApp.press('Home');
  await adasApp.press('Withdraw');
  await adasApp.fill({ 'Bank account': 'DE89 3704 0044 0532 0130 00', Amount: '300' });
  await adasApp.press('Continue');
  await adasApp.press('Confirm and withdraw');
  await adasApp.shows('on its way to the bank');

  // Support sees all of that, is offered nothing that changes it, and is refused when it asks anyway.
  await signIn(support, product, 'wf-support');
  const offered: string[] = [];
  for (const amount of ['$40.00', '$300.00', '$1,200.00']) {
    await openTransaction(support, ada, amount);
    offered.push(...(await buttonsOf(support)));
  }
  const { origin, pathname } = new URL(support.page.url());
  const approval = await support.page.request.post(
    `${origin}/console/api/v1/admin/transactions/${pathname.split('/').at(-1)}/approve`,
    { headers: { 'X-Requested-With': 'fetch', Origin: origin }, data: { reason: 'Not mine to do' } },
  );
  expect([approval.status(), (await approval.json()).detail]).toEqual([
    403,
    expect.stringContaining('wf-officer'),
  ]);
  await search(support, ada.email);
  await support.shows(/USD wallet Active .*\$460\.00/);
  offered.push(...(await buttonsOf(support)));
  await support.press('USD wallet');
  await support.shows('Balance after');
  expect([...offered, ...(await buttonsOf(support))]).toEqual(['Download CSV', 'Download Excel']);

  // The officer approves the transfer, and refunds a part of the request. A payout that is claimed outlasts a freeze.
  await openTransaction(officer, ada, '$1,200.00');
  await officer.shows(/The rule that fired.*Transfers and withdrawals above \$1,000\.00/);
  await act(officer, 'Approve', { Reason: 'Confirmed by phone' }, 'Approve transfer');
  await gracesApp.shows('Available in USD $1,240.00');
  await openTransaction(officer, grace, '$40.00');
  await act(officer, 'Reverse', { Amount: '15', Reason: 'One ticket too many' }, 'Review', 'Reverse');
  await openTransaction(officer, ada, '$300.00');
  await act(officer, 'Claim', {}, 'Claim withdrawal');
  await search(officer, ada.email);
  await officer.press('USD wallet');
  await act(officer, 'Freeze', { Reason: 'Phone stolen' }, 'Freeze wallet');
  await openTransaction(officer, ada, '$300.00');
  await act(officer, 'Settle', { reference: randomUUID() }, 'Settle withdrawal');
  await adasApp.shows(/Completed.*You paid \$300\.00/);

  // 2,000 - 40 - 1,200 + 15 - 300, and 40 + 1,200 - 15.
  await adasApp.press('Home');
  await adasApp.shows('Available in USD Frozen $475.00');
  await adasApp.shows(/Refund [^+]{0,20}\+\$15\.00/);
  await gracesApp.shows('Available in USD $1,225.00');
  for (const [{ email }, wallet] of [
    [ada, /USD wallet Frozen .*\$475\.00 \$475\.00/],
    [grace, /USD wallet Active .*\$1,225\.00 \$1,225\.00/],
  ] as const) {
    await search(officer, email);
    await officer.shows(wallet);
  }
}

/**
 * Two customers, an officer and support, who do everything through the pages, and all from one address. Only the
 * staff's logins are made for them. The product must have `DEFAULT_LIMITS`.
 */
export async function playStory(browser: Browser, product: Product) {
  const { headers } = await product.anonymous.get('/wallets').expect(401);
  expect(headers['x-ratelimit-limit']).toBe('60');
  const pages = await Promise.all(
    (['app', 'app', 'console', 'console'] as const).map((app) => WebPage.open(browser, product, app)),
  );
  try {
    await play(product, pages);
  } finally {
    // Also when a step has failed, since a fault is then most likely why.
    const faults = pages.flatMap((page) => page.faults);
    await Promise.all(pages.map((page) => page.close()));
    expect(faults).toEqual([]);
  }
}
