import type { RealmWork } from './realm.work';

const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d+){3}|\[::1])$/;

export interface Mail {
  url: string;
  from: string;
}

export function isLoopback(url: string): boolean {
  return LOOPBACK_HOST.test(new URL(url).hostname);
}

/** Keycloak hides the password that it has, so the caller says whether that may have changed. */
export async function ensureMail(work: RealmWork, mail: Mail, isNewUrl: boolean): Promise<void> {
  const { password, ...shown } = smtpServerOf(mail);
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

function smtpServerOf({ url, from }: Mail): Record<string, string> {
  const { protocol, hostname, port, username, password } = new URL(url);
  const isTls = protocol === 'smtps:';
  const [, name = '', address = from] = /^"?(.*?)"?\s*<(.+)>$/.exec(from) ?? [];
  return {
    host: hostname.replace(/^\[|]$/g, ''),
    port: port || (isTls ? '465' : '587'),
    ssl: String(isTls),
    starttls: String(!isTls && !isLoopback(url)),
    auth: String(username !== ''),
    user: decodeURIComponent(username),
    password: decodeURIComponent(password),
    from: address,
    ...(name && { fromDisplayName: name }),
  };
}
