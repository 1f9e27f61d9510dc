import { createHash } from 'node:crypto';
import escapeHtml from 'escape-html';

const STYLE = `
  :root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --text: #1b1f24; --dim: #565e69;
    --line: #868e99; --accent: #1c5fd4; --on-accent: #fff; --bad: #b42318; }
  @media (prefers-color-scheme: dark) {
    :root { --page: #16181c; --card: #22252b; --text: #eceef1; --dim: #a9b0ba;
      --line: #747c87; --accent: #8ab4ff; --on-accent: #10131a; --bad: #ff9b91; }
  }
  * { box-sizing: border-box; }
  body { margin: 0; min-height: 100vh; padding: 1rem; display: grid; place-items: center;
    background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; }
  main { width: 100%; max-width: 24rem; padding: 2rem 1.5rem; border-radius: 0.75rem;
    background: var(--card); box-shadow: 0 1px 4px #0003; }
  h1 { margin: 0; font-size: 1.375rem; }
  label { display: block; margin: 1rem 0 0.25rem; font-weight: 600; }
  input, button { width: 100%; padding: 0.625rem 0.75rem; border-radius: 0.5rem; font: inherit; }
  input { border: 1px solid var(--line); background: none; color: inherit; }
  button { margin-top: 1.5rem; border: 0; background: var(--accent); color: var(--on-accent);
    font-weight: 600; cursor: pointer; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
  [role='alert'] { margin: 1rem 0 0; color: var(--bad); }
  .note { margin: 1.5rem 0 0; color: var(--dim); font-size: 0.875rem; overflow-wrap: anywhere; }
`;
const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');

export interface LoginForm {
  action: string;
  username: string;
  fault?: string;
}

/** Browsers hold the redirect that answers a form to `form-action` too, so it names where the client is. */
export function pageHeaders(clientOrigin = ''): Record<string, string> {
  const policy = [
    "default-src 'none'",
    `style-src 'sha256-${STYLE_HASH}'`,
    'img-src data:',
    "base-uri 'none'",
    "frame-ancestors 'none'",
    `form-action 'self' ${clientOrigin}`,
  ];
  return {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policy.join('; ').trim(),
    'cache-control': 'no-store',
  };
}

/** With the ids and the words of Keycloak's page, so that one test drives both. */
export function loginPage(realmName: string, { action, username, fault }: LoginForm): string {
  const faulty = fault ? 'aria-invalid="true" aria-describedby="input-error-username"' : '';
  return page(
    realmName,
    `<h1 id="kc-page-title">Sign in to your account</h1>
    ${fault ? `<p id="input-error-username" role="alert">${escapeHtml(fault)}</p>` : ''}
    <form id="kc-form-login" method="post" action="${escapeHtml(action)}">
      <label for="username">Email</label>
      <input id="username" name="username" value="${escapeHtml(username)}" inputmode="email" autocomplete="username"
        autocapitalize="none" spellcheck="false" required ${faulty} ${username ? '' : 'autofocus'}>
      <label for="password">Password</label>
      <input id="password" name="password" type="password" autocomplete="current-password"
        required ${faulty} ${username ? 'autofocus' : ''}>
      <button id="kc-login" type="submit">Sign In</button>
    </form>
    <p class="note">This page stands in for Keycloak during development. The development logins and their password
      are in the terminal where you started the product.</p>`,
  );
}

/** The form goes back to the page's own address, which holds the link's key. */
export function passwordPage(realmName: string, email: string, fault?: string): string {
  return page(
    realmName,
    `<h1 id="kc-page-title">Choose a new password</h1>
    ${fault ? `<p role="alert">${escapeHtml(fault)}</p>` : ''}
    <form method="post">
      <label for="password-new">New password</label>
      <input id="password-new" name="password-new" type="password" autocomplete="new-password" required autofocus>
      <label for="password-confirm">Repeat it</label>
      <input id="password-confirm" name="password-confirm" type="password" autocomplete="new-password" required>
      <button type="submit">Save</button>
    </form>
    <p class="note">This signs ${escapeHtml(email)} out everywhere.</p>`,
  );
}

export function donePage(realmName: string, outcome: string): string {
  return page(
    realmName,
    `<h1 id="kc-page-title">Done</h1><p>${escapeHtml(outcome)}</p><p class="note">You can close this page.</p>`,
  );
}

export function errorPage(realmName: string, fault: string): string {
  return page(
    realmName,
    `<h1 id="kc-page-title">We are sorry...</h1><p role="alert">${escapeHtml(fault)}</p>`,
  );
}

function page(realmName: string, content: string): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Sign in to ${escapeHtml(realmName)}</title>
    <link rel="icon" href="data:,">
    <style>${STYLE}</style>
  </head>
  <body><main>${content}</main></body>
</html>`;
}
