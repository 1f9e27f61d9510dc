import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { type ProcessSettings, smtpServerOf } from '@app/platform';
import { SettingsStore } from '@app/security';
import { MailNotConfigured } from '../customer.errors';
import type { CustomerSettings } from '../customer.settings';

const TIMEOUT_MS = 10_000;

/** Says whether mail is on, and sends what Keycloak has no template for. */
@Injectable()
export class Mailer implements OnModuleInit {
  constructor(private readonly settings: SettingsStore<ProcessSettings & CustomerSettings>) {}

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

  async send(to: string, subject: string, text: string): Promise<void> {
    const { Mail, Tls } = this.settings.current;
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
