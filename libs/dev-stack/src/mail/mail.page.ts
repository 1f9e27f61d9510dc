import type { IncomingMessage, ServerResponse } from 'node:http';
import escapeHtml from 'escape-html';

export interface CaughtMail {
  at: string;
  from: string;
  to: string[];
  subject: string;
  text: string;
  html?: string;
  messageId?: string;
}

const LOCAL_HOST = /^(?:localhost|127\.0\.0\.1)(?::\d+)?$/;

const STYLE = `
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem }
  article { border-top: 1px solid #8886; padding: 1rem 0 }
  h2 { font-size: 1.1rem; margin: 0 }
  p { white-space: pre-wrap; overflow-wrap: anywhere; margin: 0.5rem 0 }
  iframe { display: block; box-sizing: border-box; width: 100%; height: 22rem; margin: 0.5rem 0;
    border: 1px solid #8886; background: #fff; color-scheme: light }
  summary { cursor: pointer }
  small { opacity: 0.75 }`;

export function showMail(messages: CaughtMail[], request: IncomingMessage, response: ServerResponse): void {
  // The mail holds links that reset passwords. A site that points its own name at loopback must not read them.
  if (!LOCAL_HOST.test(request.headers.host ?? '')) return void response.writeHead(403).end();
  if (request.url === '/messages')
    return void response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(messages));
  response.writeHead(200, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
  });
  response.end(`<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
    <title>Caught mail</title><style>${STYLE}</style>
    <h1>Caught mail</h1><p>Nothing here was delivered. Reload to see new mail.</p>
    ${messages.map(toArticle).join('') || '<article>No mail has been sent yet.</article>'}`);
}

function toArticle({ at, to, subject, text, html }: CaughtMail): string {
  const linked = escapeHtml(text.trim()).replace(
    /https?:\/\/\S+/g,
    (url) => `<a href="${url}" rel="noreferrer">${url.length > 80 ? `${url.slice(0, 70)}…` : url}</a>`,
  );
  const body = html
    ? `${toFrame(subject, html)}<details><summary>As text</summary><p>${linked}</p></details>`
    : `<p>${linked}</p>`;
  return `<article><h2>${escapeHtml(subject)}</h2><small>To ${escapeHtml(to.join(', '))}, ${at}</small>${body}</article>`;
}

/** The frame runs no script, and under this page's policy loads nothing. Its links open in a new tab. */
function toFrame(subject: string, html: string): string {
  const content = escapeHtml(`<base target="_blank">${html}`);
  return `<iframe title="${escapeHtml(subject)}" sandbox="allow-popups allow-popups-to-escape-sandbox" srcdoc="${content}"></iframe>`;
}
