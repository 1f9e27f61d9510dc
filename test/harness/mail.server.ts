import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import PostalMime, { type Email } from 'postal-mime';
import { SMTPServer } from 'smtp-server';

/** A mail server on loopback that a test can make fail. */
export class MailServer {
  /** Oldest first. */
  readonly received: (Email & { address: string })[] = [];
  isDown = false;
  readonly refused = new Set<string>();
  /** It keeps their mail, and says so only once the promise has ended. */
  readonly slow = new Map<string, Promise<unknown>>();

  private readonly smtp = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect: (_, done) =>
      done(this.isDown ? Object.assign(new Error('Later'), { responseCode: 421 }) : undefined),
    onRcptTo: ({ address }, _, done) =>
      done(this.refused.has(address) ? new Error(`No ${address} here`) : undefined),
    onData: async (stream, { envelope }, done) => {
      const { address } = envelope.rcptTo[0];
      this.received.push({ ...(await PostalMime.parse(await buffer(stream))), address });
      await this.slow.get(address);
      done();
    },
  }).on('error', () => undefined);

  get settings() {
    return {
      Mail__Url: `smtp://127.0.0.1:${(this.smtp.server.address() as AddressInfo).port}`,
      Mail__From: 'Wallet <wallet@example.com>',
    };
  }

  async start() {
    await once(this.smtp.server.listen(0, '127.0.0.1'), 'listening');
  }

  stop() {
    return new Promise<void>((resolve) => this.smtp.close(resolve));
  }

  to({ email }: { email: string }) {
    return this.received.filter(({ address }) => address === email);
  }
}
