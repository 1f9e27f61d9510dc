import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { packageRoot } from '@app/dev-stack';
import { eventually, newPerson, type Product } from '.';

export { launchChromium } from './swagger.page';

const WAIT_MS = 30_000;
/** The API's way to say that a payment has no report, which Chromium logs as an error. */
const NO_REPORT = /status of 404 .*\/app\/api\/v1\/transactions\/[\da-f-]{36}\/report$/;
const VIEWPORTS = { console: { width: 1280, height: 800 }, app: { width: 360, height: 740 } };

/** One person in a test of many screens opens more pages in a minute than the limit allows. The story keeps it. */
export const HURRIED = { RateLimit__PerCaller: '1000000' };

/** Someone who can sign in with exactly these roles, and is no customer. */
export async function staffPerson(product: Product, roles: string[], more: object = {}) {
  const person = newPerson(more);
  await product.keycloak.ensureUser({ ...person, roles });
  return person;
}

/** The console or the app in a browser of one's own, driven as a person would. */
export class WebPage {
  /** Errors in the browser's console, which include breaches of the content security policy, and requests to any other origin. */
  readonly faults: string[] = [];

  private constructor(
    readonly page: Page,
    private readonly origin: string,
    private readonly app: keyof typeof VIEWPORTS,
  ) {
    page.setDefaultTimeout(WAIT_MS);
    page.on('pageerror', ({ message }) => this.faults.push(message));
    page.on('console', (line) => {
      const fault = `${line.text()} ${line.location().url}`;
      if (line.type() === 'error' && !NO_REPORT.test(fault)) this.faults.push(fault);
    });
    page.on('request', (sent) => {
      if (/^http/.test(sent.url()) && new URL(sent.url()).origin !== origin) this.faults.push(sent.url());
    });
  }

  /** A blank page, of a phone's size for the app. `options` are Playwright's, such as `locale` and `viewport`. */
  static async open(
    browser: Browser,
    product: Product,
    app: WebPage['app'],
    options?: BrowserContextOptions,
  ) {
    const context = await browser.newContext({
      viewport: VIEWPORTS[app],
      locale: 'en-US',
      reducedMotion: 'reduce',
      ...options,
    });
    return new WebPage(await context.newPage(), new URL(product.addresses.gatewayUrl).origin, app);
  }

  /** `path` is below `/console` or `/app`. */
  async goto(path = '/') {
    await this.page.goto(`${this.origin}/${this.app}${path}`);
  }

  /** Goes through the login page, of the stand-in or of Keycloak, and ends at `path`. */
  async signIn(person: { email: string; password: string }, path = '/') {
    await this.goto(`/login?${new URLSearchParams({ returnTo: `/${this.app}${path}` })}`);
    await this.enterPassword(person);
    return this;
  }

  /** On the login page, to which a button has led. Waits until the browser is back. */
  async enterPassword({ email, password }: { email: string; password: string }) {
    await this.page.locator('#password').fill(password);
    // Keycloak does not ask for the email of someone whom it still knows.
    if (await this.page.locator('#username').isVisible()) await this.page.locator('#username').fill(email);
    await this.page.locator('#password').press('Enter');
    await this.page.waitForURL(({ pathname }) => pathname.startsWith(`/${this.app}/`));
  }

  /** Clicks the visible button or link with exactly this name. */
  press(name: string | RegExp) {
    const named = (role: 'button' | 'link') => this.page.getByRole(role, { name, exact: true });
    return named('button').or(named('link')).first().click();
  }

  /** Fills in fields by their labels. */
  async fill(fields: Record<string, string>) {
    for (const [label, value] of Object.entries(fields)) {
      await this.page.getByLabel(label).and(this.page.locator('input, textarea')).fill(value);
    }
  }

  /** Waits for a text. Any run of spaces and line breaks on the page counts as one space. */
  shows(text: string | RegExp, withinMs?: number) {
    return eventually(async () => expect(await this.text()).toMatch(text), withinMs);
  }

  async text() {
    return (await this.page.locator('body').innerText()).replace(/\s+/g, ' ');
  }

  /**
   * Once nothing is loading, and in both themes: saves test-results/<app>/<name>-<theme>.png, and expects
   * that the page does not scroll sideways and that axe finds nothing serious.
   */
  async check(name: string) {
    const { page } = this;
    await eventually(async () => expect(await page.locator('[data-loading]').count()).toBe(0));
    const findings: string[] = [];
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.locator(`html[data-mantine-color-scheme=${colorScheme}]`).waitFor();
      const path = join(packageRoot, 'test-results', this.app, `${name}-${colorScheme}.png`);
      await page.screenshot({ path, fullPage: true, animations: 'disabled', caret: 'initial' });
      // Sending axe's source takes longer than its checks, so a page that has it gets an empty script instead.
      const axeSource = (await page.evaluate("'axe' in window")) ? ';' : undefined;
      // Only colours differ between the themes. The legacy mode spares axe a page of its own for each run.
      const axe = new AxeBuilder({ page, axeSource })
        .setLegacyMode()
        .options({ resultTypes: ['violations'], preload: false });
      const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
      for (const { id, nodes } of violations.filter(({ impact }) => /serious|critical/.test(impact))) {
        findings.push(...nodes.map((node) => `${colorScheme} ${id}: ${node.html} ${node.failureSummary}`));
      }
    }
    const excess = await page.locator('html').evaluate((html) => html.scrollWidth - html.clientWidth);
    if (excess > 0) findings.push(`It is ${excess} pixels too wide.`);
    expect({ [name]: findings }).toEqual({ [name]: [] });
  }

  close() {
    return this.page.context().close();
  }
}
