import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { MessageCatalogue, type ProcessSettings, smtpServerOf } from '@app/platform';
import { SettingsStore } from '@app/security';
import { MailNotConfigured } from '../customer.errors';
import type { CustomerSettings } from '../customer.settings';
import type { CustomerRow } from '../customer.tables';

const TIMEOUT_MS = 10_000;

type Reader = Pick<CustomerRow, 'email' | 'language' | 'timeZone'>;

/** Says whether mail is on, and sends what Keycloak has no template for. */
@Injectable()
export class Mailer implements OnModuleInit {
  private readonly catalogue: MessageCatalogue;

  constructor(private readonly settings: SettingsStore<ProcessSettings & CustomerSettings>) {
    this.catalogue = new MessageCatalogue(settings.current.Web.MessagesDir);
  }

  onModuleInit(): void {
    if (this.isOn) return;
    new Logger('Accounts').log(
      'Password resets, email verification and changes of email are off until Mail__Url and Mail__From are set',
    );
  }

  get isOn(): boolean {
    return this.settings.current.Mail.Url !== undefined;
  }

  /** Answers with the server's URL. */
  require(): string {
    const { Url } = this.settings.current.Mail;
    if (Url) return Url;
    const advice = this.settings.isProduction ? '' : ' "npm run start:stack" does both, and shows the mail.';
    throw new MailNotConfigured({ detail: MailNotConfigured.detail + advice });
  }

  /** Sends the messages `mail.<name>.subject` and `mail.<name>.text`, about something that happened `at` a time. */
  async send({ email: to, language: wanted, timeZone }: Reader, name: string, at: Date): Promise<void> {
    const { Mail, Tls, Web } = this.settings.current;
    const language = this.catalogue.choose(wanted);
    const time = at.toLocaleString(language, {
      dateStyle: 'long',
      timeStyle: 'long',
      timeZone: timeZone ?? 'UTC',
    });
    const [subject, text] = ['subject', 'text'].map((part) =>
      this.catalogue.format(language, `mail.${name}.${part}`, { product: Web.Name, time }),
    );
    // Most processes never send any.
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      ...smtpServerOf(this.require(), this.settings.isProduction && !Tls.EndsElsewhere),
      dnsTimeout: TIMEOUT_MS,
      connectionTimeout: TIMEOUT_MS,
      greetingTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
    });
    await transport.sendMail({ from: Mail.From, to: { name: '', address: to }, subject, text });
  }
}
