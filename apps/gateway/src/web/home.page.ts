import type { WebApp } from './web.settings';

const DESCRIPTIONS = {
  app: ['The app', 'Be a customer: see balances, send and request money, withdraw.'],
  console: ['The console', 'Be staff: work the queues, look up customers, keep the books.'],
  docs: ['Swagger UI', 'Be a program: read the API, and try each route.'],
};

const STYLE = `
body { margin: 0; font: 1rem/1.5 system-ui, sans-serif; background: light-dark(#f6f7f9, #1a1b1e); }
main { max-width: 34rem; margin: 12vh auto 2rem; padding: 0 1rem; }
h1 { margin: 0; font-size: 1.75rem; }
p { margin: 0.25rem 0 1.5rem; }
p, span { color: light-dark(#555d66, #b4b8bf); }
a { display: block; margin: 0.75rem 0; padding: 1rem 1.25rem; border-radius: 0.75rem; color: inherit; text-decoration: none;
  background: light-dark(#fff, #25262b); border: 1px solid light-dark(#dde1e6, #3a3d44); }
a:hover { border-color: light-dark(#3b5bdb, #91a7ff); }
strong { display: block; font-size: 1.125rem; color: light-dark(#3b5bdb, #91a7ff); }`;

/** What `/` shows in development. An origin has been parsed as a URL, and so needs no escaping. */
export function homePage(apps: WebApp[], nonce: string): string {
  const link = (href: string, [title, text]: string[]): string =>
    `<a href="${href}"><strong>${title ?? ''}</strong> <span>${text ?? ''}</span></a>`;
  return `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>Wallet Framework</title>
<style nonce="${nonce}">${STYLE}</style>
<main>
<h1>Wallet Framework</h1>
<p>It runs in development mode. The terminal lists the logins.</p>
${apps.map(({ name, origin }) => link(`${origin}/${name}/`, DESCRIPTIONS[name])).join('\n')}
${link('/docs', DESCRIPTIONS.docs)}
</main>
</html>
`;
}
