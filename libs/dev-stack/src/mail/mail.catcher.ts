import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { LOOPBACK } from '../host/port.probe';
import { type CaughtMail, showMail } from './mail.page';

const KEPT_MESSAGES = 200;
const MAX_MESSAGE_BYTES = 1_000_000;

export const MAIL_FROM = 'Wallet <wallet@example.com>';

export type MailPorts = Record<'smtp' | 'page', number>;

export interface MailCatcher {
  /** A value for `Mail__Url`. */
  url: string;
  /** Where the mail is shown: as a page, and as JSON at `/messages`. */
  pageUrl: string;
  /** Newest first. */
  messages: CaughtMail[];
  /** For a sender in this process. */
  keep(mail: Omit<CaughtMail, 'at'>): void;
  stop(): Promise<void>;
}

/** An SMTP server on loopback that delivers nothing, and keeps the newest messages in memory. */
export async function startMailCatcher(ports?: MailPorts): Promise<MailCatcher> {
  // Loaded here, since every process in development loads this library, and few of them catch mail.
  const { SMTPServer } = await import('smtp-server');
  const { default: PostalMime } = await import('postal-mime');
  const messages: CaughtMail[] = [];
  const keep: MailCatcher['keep'] = (mail) => {
    messages.unshift({ at: new Date().toISOString(), ...mail });
    messages.splice(KEPT_MESSAGES);
  };
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    size: MAX_MESSAGE_BYTES,
    closeTimeout: 100,
    onAuth: ({ username }, _, done) => done(null, { user: username }),
    onData: (stream, { envelope }, done) => {
      const to = envelope.rcptTo.map(({ address }) => address);
      buffer(stream)
        .then((bytes) => PostalMime.parse(bytes))
        .then(({ from, subject = '', text = '', html, messageId }) => {
          keep({ from: from?.address ?? '', to, subject, text, html, messageId });
          done();
        }, done);
    },
  });
  // A sender that drops its connection is reported here, and must not end the process.
  smtp.on('error', () => undefined);
  const page = createServer((request, response) => showMail(messages, request, response));

  const stop = async (): Promise<void> => {
    page.close().closeAllConnections();
    await new Promise<void>((resolve) => smtp.close(resolve));
  };
  try {
    await once(smtp.server.listen(ports?.smtp ?? 0, LOOPBACK), 'listening');
    await once(page.listen(ports?.page ?? 0, LOOPBACK), 'listening');
  } catch (error) {
    await stop();
    throw error;
  }
  const portOf = (server: { address(): unknown }): number => (server.address() as AddressInfo).port;
  return {
    url: `smtp://${LOOPBACK}:${portOf(smtp.server)}`,
    pageUrl: `http://${LOOPBACK}:${portOf(page)}`,
    messages,
    keep,
    stop,
  };
}
