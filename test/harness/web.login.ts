import request from 'supertest';

/** The HTML of an application's page, once the script that it names has been served too. */
export async function servedPage(origin: string, app: string, ca?: string) {
  const { text } = await request(origin).get(`/${app}/`).ca(ca).expect(200);
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(text);
  await request(origin)
    .get(script)
    .ca(ca)
    .expect(200)
    .expect('content-type', /javascript/);
  return text;
}

/** Goes through the login page by HTTP alone, and answers with the user whom the application is then told of. */
export async function userAfterSignIn(
  origin: string,
  app: string,
  person: { email: string; password: string },
  ca?: string,
) {
  const jars: Record<string, Record<string, string>> = {};
  async function visit(url: URL, form?: object, headers = {}) {
    const jar = (jars[url.hostname] ??= {});
    const browser = request(url.origin);
    const path = url.pathname + url.search;
    const sent = form ? browser.post(path).type('form').send(form) : browser.get(path);
    const answer = await sent.ca(ca).set({ ...headers, cookie: Object.values(jar).join('; ') });
    if (answer.status >= 400 || url.searchParams.has('signInError'))
      throw new Error(`Signing in ended at ${path} with ${answer.status}: ${answer.text.slice(0, 300)}`);
    for (const cookie of answer.get('Set-Cookie') ?? []) jar[cookie.split('=')[0]] = cookie.split(';')[0];
    return answer.headers.location ? visit(new URL(answer.headers.location, url)) : { url, answer };
  }

  const { url, answer } = await visit(new URL(`/${app}/login`, origin));
  await visit(new URL(formActionOf(answer.text), url), { username: person.email, password: person.password });
  const session = await visit(new URL(`/${app}/session`, origin), undefined, { 'x-requested-with': 'fetch' });
  return session.answer.body.user;
}

export function formActionOf(html: string) {
  return /<form[^>]* action="([^"]+)"/.exec(html)[1].replace(/&(?:amp|#38);/g, '&');
}
