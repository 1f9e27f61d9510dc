import { unescape } from 'node:querystring';

export function isLoopback(url: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1])$/i.test(new URL(url).hostname);
}

export interface SmtpServer {
  host: string;
  port: number;
  secure: boolean;
  requireTLS: boolean;
  auth?: { user: string; pass: string };
}

/** `smtps` is TLS from the start. `smtp` takes STARTTLS where it is offered, and with `needsTls` insists on it. */
export function smtpServerOf(url: string, needsTls: boolean): SmtpServer {
  const { protocol, hostname, port, username, password } = new URL(url);
  const host = hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const secure = protocol === 'smtps:';
  return {
    host,
    port: Number(port) || (secure ? 465 : 587),
    secure,
    requireTLS: needsTls && !isLoopback(url),
    auth: username ? { user: unescape(username), pass: unescape(password) } : undefined,
  };
}
