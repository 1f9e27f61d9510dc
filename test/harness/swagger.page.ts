import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { packageRoot } from '@app/dev-stack';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const WAIT_MS = 60_000;

/** Starts the Chromium on the PATH, with its own network traffic turned off. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => BROWSER_NAMES.map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath)
    throw new Error(`The browser tests need one of ${BROWSER_NAMES.join(', ')} on the PATH.`);
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}

/** Swagger UI, driven as a person would. */
export class SwaggerPage {
  /** Uncaught errors, breaches of the content security policy, and requests to any other origin. */
  readonly faults: string[] = [];

  private constructor(
    readonly page: Page,
    origin: string,
  ) {
    page.setDefaultTimeout(WAIT_MS);
    page.on('pageerror', ({ message }) => this.faults.push(message));
    page.on(
      'console',
      (line) => /Content Security Policy/i.test(line.text()) && this.faults.push(line.text()),
    );
    page.on(
      'request',
      (sent) => /^http/.test(sent.url()) && !sent.url().startsWith(origin) && this.faults.push(sent.url()),
    );
  }

  static async open(browser: Browser, gatewayUrl: string) {
    const swagger = new SwaggerPage(
      await browser.newPage({ viewport: { width: 1280, height: 900 } }),
      gatewayUrl,
    );
    await swagger.page.goto(`${gatewayUrl}/docs`);
    return swagger;
  }

  /** Presses Authorize, and returns the dialog's form for one OAuth flow. */
  async authorizeForm(flow: 'password' | 'authorizationCode') {
    await this.page.locator('.scheme-container').getByRole('button', { name: 'Authorize' }).click();
    return this.page.locator('.auth-container', { hasText: `OAuth2, ${flow}` });
  }

  /** Signs in by the password flow. Returns the error that the dialog shows, if it shows one. */
  async signIn({ email, password }: { email: string; password: string }) {
    const form = await this.authorizeForm('password');
    await form.getByLabel('username:').fill(email);
    await form.getByLabel('password:').fill(password);
    await form.locator('button.authorize').click();
    const error = form.locator('.errors');
    await error.or(form.getByText('Authorized', { exact: true })).waitFor();
    const [shown] = await error.allInnerTexts();
    await form.getByRole('button', { name: 'Close' }).click();
    return shown;
  }

  /** Runs an operation with "Try it out", and returns the answer that the page shows. Once per operation. */
  async execute(operationId: string, body?: object) {
    const operation = this.operation(operationId);
    // Of so many operations, Swagger UI draws only those near the window.
    await this.page.locator('.opblock').first().waitFor();
    for (let screens = 0; screens < 40 && (await operation.count()) === 0; screens += 1)
      await this.page.evaluate(
        'window.scrollBy(0, 500), new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))',
      );
    await operation.locator('.opblock-summary-control').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    if (body) await operation.locator('textarea.body-param__text').fill(JSON.stringify(body, null, 2));
    await operation.getByRole('button', { name: 'Execute' }).click();
    const answer = operation.locator('.live-responses-table .response');
    return {
      status: parseInt(await answer.locator('.response-col_status').innerText()),
      body: JSON.parse(await answer.locator('.highlight-code pre').innerText()),
    };
  }

  /** Saves what an operation's request and answer look like as test-results/<name>.png. */
  async screenshot(operationId: string, name: string) {
    const path = join(packageRoot, 'test-results', `${name}.png`);
    await this.operation(operationId).locator('.responses-inner > div').first().screenshot({ path });
  }

  private operation(operationId: string) {
    return this.page.locator(`.opblock[id$="-${operationId}"]`);
  }
}
