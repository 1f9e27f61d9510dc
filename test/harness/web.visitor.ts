import request from 'supertest';
import type { Addresses } from '@app/dev-stack';

const unescaped = (text: string) =>
  text.replaceAll('&amp;', '&').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** A browser's dealings with the console or the app, by plain HTTP: it keeps cookies, and fills in the login form. */
export class WebVisitor {
  readonly cookies = new Map<string, string>();
  /** Every answer so far. */
  readonly answers: request.Response[] = [];

  constructor(
    private readonly addresses: Pick<Addresses, 'gatewayUrl' | 'ca'>,
    readonly app: 'app' | 'console',
    /** Where the browser believes that it is. Requests for that origin go to the gateway. */
    readonly origin = addresses.gatewayUrl,
  ) {}

  get cookieHeader() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  /** A navigation, or a form's post. Redirects are not followed. */
  async visit(address: string, form?: object) {
    const { origin, host, pathname, search } = new URL(address, this.origin);
    const test = request(origin === this.origin ? this.addresses.gatewayUrl : origin)[form ? 'post' : 'get'](
      pathname + search,
    );
    test.ca(this.addresses.ca).set({ host, cookie: this.cookieHeader });
    return this.keep(await (form ? test.type('form').send(form) : test));
  }

  /** What a page's script sends. `path` is below the application's. */
  fetch(method: string, path: string): request.Test {
    const test = request(this.addresses.gatewayUrl)[method](`/${this.app}${path}`).ca(this.addresses.ca);
    return test
      .set({
        host: new URL(this.origin).host,
        'x-requested-with': 'fetch',
        cookie: this.cookieHeader,
        ...(method !== 'get' && { origin: this.origin }),
      })
      .on('response', (answer) => this.keep(answer));
  }

  /** The address of the login page that the gateway sends the browser to. */
  async loginAddress(query: Record<string, string> = {}) {
    const { status, headers } = await this.visit(`/${this.app}/login?${new URLSearchParams(query)}`);
    expect(status).toBe(302);
    return new URL(headers.location);
  }

  /** Signs in at a login page, and answers with the address that it sends the browser back to. */
  callbackFrom(page: URL, { email, password }: { email: string; password: string }) {
    return this.submit(page, { username: email, password });
  }

  /** Sends the form of a page, and answers with the address that it leads to. */
  async submit(page: URL, fields: object) {
    const { text } = await this.visit(page.href);
    const action = new URL(unescaped(/<form[^>]* action="([^"]+)"/.exec(text)[1]), page);
    return new URL((await this.visit(action.href, fields)).headers.location);
  }

  /** Answers with the address at which the gateway leaves the browser. */
  async signIn(person: { email: string; password: string }, query: Record<string, string> = {}) {
    const callback = await this.callbackFrom(await this.loginAddress(query), person);
    return (await this.visit(callback.href)).headers.location;
  }

  async user() {
    return (await this.fetch('get', '/session').expect(200)).body.user;
  }

  private keep(answer: request.Response) {
    this.answers.push(answer);
    for (const line of answer.headers['set-cookie'] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return answer;
  }
}

/** A visitor who has signed in. */
export async function signedIn(
  addresses: Pick<Addresses, 'gatewayUrl' | 'ca'>,
  app: WebVisitor['app'],
  person,
  origin?: string,
) {
  const visitor = new WebVisitor(addresses, app, origin);
  expect(await visitor.signIn(person)).toBe(`/${app}/`);
  return visitor;
}
