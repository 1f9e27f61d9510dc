import { createHash, createHmac, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { type MailCatcher, packageRoot } from '@app/dev-stack';
import { emailSpellings } from '@app/platform';
import { eventually, type Product } from '.';

const OIDC = '/realms/wallet-realm/protocol/openid-connect';

/** The link in the newest mail with this subject to this address. */
export function linkMailedTo(mail: MailCatcher, email: string, subject: RegExp) {
  return eventually(() => {
    // The mail server spells a domain in Unicode that was sent in Punycode.
    const isForIt = (address: string) => emailSpellings(email).includes(address);
    const message = mail.messages.find((each) => each.to.some(isForIt) && subject.test(each.subject));
    expect(message?.text).toMatch(/https?:/);
    return /https?:\/\/\S+/.exec(message.text)[0];
  });
}

/** An authenticator app (RFC 6238). Keycloak takes a code once, so each is that of a later half minute. */
export function codesOf(secret: string) {
  let step = 0;
  return () => {
    step = Math.max(step + 1, Math.floor(Date.now() / 30_000));
    const counter = Buffer.alloc(8);
    counter.writeUInt32BE(step, 4);
    const digest = createHmac('sha1', secret).update(counter).digest();
    return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1_000_000).padStart(6, '0');
  };
}

/** Keycloak's pages through the gateway, in a browser of one's own, for an app that uses the code flow. */
export class LoginPage {
  private verifier: string;
  private returned: Promise<string>;

  private constructor(
    readonly page: Page,
    private readonly product: Product,
    private readonly client: { client_id: string; redirect_uri: string },
  ) {}

  static async open(
    browser: Browser,
    product: Product,
    client?: LoginPage['client'],
    more: BrowserContextOptions = {},
  ) {
    const page = await browser.newPage({ viewport: { width: 900, height: 900 }, ...more });
    const swagger = {
      client_id: 'wallet-client',
      redirect_uri: `${product.addresses.gatewayUrl}/docs/oauth2-redirect.html`,
    };
    return new LoginPage(page, product, client ?? swagger);
  }

  async start(more: Record<string, string> = {}) {
    this.verifier = randomBytes(32).toString('hex');
    const code_challenge = createHash('sha256').update(this.verifier).digest('base64url');
    const query = {
      ...this.client,
      response_type: 'code',
      code_challenge,
      code_challenge_method: 'S256',
      ...more,
    };
    this.returned = new Promise((resolve) =>
      this.page.on(
        'request',
        (sent) => sent.url().startsWith(this.client.redirect_uri) && resolve(sent.url()),
      ),
    );
    await this.page.goto(`${this.product.addresses.gatewayUrl}${OIDC}/auth?${new URLSearchParams(query)}`);
    return this;
  }

  /** Fills in fields by their ids, and sends their form. */
  async submit(fields: Record<string, string>) {
    for (const [id, value] of Object.entries(fields)) await this.page.locator(`#${id}`).fill(value);
    await this.page.locator(`#${Object.keys(fields).at(-1)}`).press('Enter');
  }

  enter({ email, password }: { email: string; password: string }) {
    return this.submit({ username: email, password });
  }

  choosePassword(password: string) {
    return this.submit({ 'password-new': password, 'password-confirm': password });
  }

  /** Opens a mailed link, and confirms that it was meant. */
  async follow(link: string) {
    await this.page.goto(link);
    await this.page.locator('#kc-info-message a').click();
  }

  shows(text: string | RegExp) {
    return eventually(async () => expect(await this.page.locator('body').innerText()).toMatch(text));
  }

  /** What the app gets, once the browser has come back to it. */
  async tokens() {
    const code = new URL(await this.returned).searchParams.get('code');
    const form = { ...this.client, grant_type: 'authorization_code', code, code_verifier: this.verifier };
    return (await this.product.anonymous.post(`~${OIDC}/token`).type('form').send(form).expect(200)).body;
  }

  async screenshot(name: string) {
    await this.page.screenshot({ path: join(packageRoot, 'test-results', `${name}.png`), fullPage: true });
  }
}
