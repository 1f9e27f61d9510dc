import { smtpServerOf } from '@app/platform';
import type { RealmWork } from './realm.work';

export interface Mail {
  url: string;
  from: string;
}

/** Keycloak hides the password that it has, so the caller says whether that may have changed. */
export async function ensureMail(work: RealmWork, mail: Mail, isNewUrl: boolean): Promise<void> {
  const { password, ...shown } = inKeycloaksWords(mail);
  const known = (await work.realm())?.smtpServer ?? {};
  if (isNewUrl || Object.entries(shown).some(([key, value]) => (known[key] ?? '') !== value)) {
    await work.change(`send mail through ${shown.host ?? ''}:${shown.port ?? ''}, from ${mail.from}`, () =>
      work.admin.update(({ smtpServer }) => ({
        smtpServer: { ...smtpServer, ...shown, password: password ?? '' },
      })),
    );
  }
}

export async function offerPasswordReset(work: RealmWork): Promise<void> {
  await work.once('forgot password', 'offer "Forgot password?" on the login page', () =>
    work.admin.update(() => ({ resetPasswordAllowed: true })),
  );
}

function inKeycloaksWords({ url, from }: Mail): Record<string, string> {
  const { host, port, secure, requireTLS, auth } = smtpServerOf(url, true);
  const [, name = '', address = from] = /^"?(.*?)"?\s*<(.+)>$/.exec(from) ?? [];
  return {
    host,
    port: String(port),
    ssl: String(secure),
    starttls: String(requireTLS && !secure),
    auth: String(auth !== undefined),
    user: auth?.user ?? '',
    password: auth?.pass ?? '',
    // Without this, a realm that has mail refuses every address such as jörg@example.com.
    allowutf8: 'true',
    from: address,
    ...(name && { fromDisplayName: name }),
  };
}
