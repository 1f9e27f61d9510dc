import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { MessageCatalogue, type ProcessSettings, smtpServerOf } from '@app/platform';
import { SettingsStore } from '@app/security';
import { MailNotConfigured } from '../customer.errors';
import type { CustomerSettings } from '../customer.settings';
import { composeMail, type Letter, type Reader } from './mail.composer';

const TIMEOUT_MS = 10_000;

/** Says whether mail is on, and sends what Keycloak has no template for. */
@Injectable()
export class Mailer implements OnModuleInit {
  private readonly catalogue: MessageCatalogue;

  constructor(private readonly settings: SettingsStore<ProcessSettings & CustomerSettings>) {
    this.catalogue = new MessageCatalogue(settings.current.Web.MessagesDir);
  }

  onModuleInit(): void {
    const logger = new Logger('Accounts');
    if (!this.isOn)
      logger.log(
        'Notices, password resets, email verification and changes of email are off until Mail__Url and Mail__From are set',
      );
    else if (!this.sendsNotices) logger.warn('Customers get no notices until Events__Enabled is true');
  }

  get isOn(): boolean {
    return this.settings.current.Mail.Url !== undefined;
  }

  get sendsNotices(): boolean {
    return this.isOn && this.settings.current.Events.Enabled;
  }

  /** Answers with the server's URL. */
  require(): string {
    const { Url } = this.settings.current.Mail;
    if (Url) return Url;
    throw new MailNotConfigured();
  }

  async send(reader: Reader, letter: Letter): Promise<void> {
    const { Mail, Tls, Web } = this.settings.current;
    // Most processes never send any.
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      ...smtpServerOf(this.require(), this.settings.isProduction && !Tls.EndsElsewhere),
      dnsTimeout: TIMEOUT_MS,
      connectionTimeout: TIMEOUT_MS,
      greetingTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
    });
    await transport.sendMail({
      ...composeMail(this.catalogue, Web, reader, letter),
      from: Mail.From,
      to: { name: '', address: reader.email },
      messageId: `<${letter.id}@${/@([\w.-]+)>?$/.exec(Mail.From ?? '')?.[1] ?? 'wallet.invalid'}>`,
      // So that nobody's absence is reported back.
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  }
}
