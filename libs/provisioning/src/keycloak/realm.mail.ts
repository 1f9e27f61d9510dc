import { smtpServerOf } from '@app/platform';
import { ensureManagerRole } from './customer.rights';
import type { RealmWork } from './realm.work';

const RESET_LINK_LIFE = 'actionTokenGeneratedByUserLifespan.reset-credentials';
/** As long as the links that the customer module asks for. */
const RESET_LINK_SECONDS = 900;
const NEW_CREDENTIAL = 'UPDATE_CREDENTIAL';
const EVENTS_KEPT_SECONDS = 3_600;

interface EventsConfig {
  eventsEnabled: boolean;
  enabledEventTypes: string[];
}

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
  if (shown.starttls === 'true')
    work.note(
      'with smtp://, Keycloak sends links and the mail password unencrypted if STARTTLS is not offered, and cannot be told to insist. Use smtps:// in Mail__Url',
    );
}

export async function ensureResets(work: RealmWork): Promise<void> {
  await ensurePasswordEvents(work);
  if (!(await work.realm())?.attributes[RESET_LINK_LIFE])
    await work.ensureAttribute(
      RESET_LINK_LIFE,
      String(RESET_LINK_SECONDS),
      "let the login page's reset link last 15 minutes",
    );
}

/** Keycloak tells nobody of a new password. The customer module finds it in the event log, and finishes the reset. */
async function ensurePasswordEvents(work: RealmWork): Promise<void> {
  const { admin } = work;
  const config = await admin.find<EventsConfig>('/events/config');
  if (!config?.eventsEnabled || !config.enabledEventTypes.includes(NEW_CREDENTIAL)) {
    const changes = config?.eventsEnabled
      ? { enabledEventTypes: [...config.enabledEventTypes, NEW_CREDENTIAL] }
      : { eventsEnabled: true, eventsExpiration: EVENTS_KEPT_SECONDS, enabledEventTypes: [NEW_CREDENTIAL] };
    await work.change('log new passwords as events', () =>
      admin.call('PUT', '/events/config', { ...config, ...changes }),
    );
  }
  await ensureManagerRole(work, 'view-events', 'read the event log');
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
