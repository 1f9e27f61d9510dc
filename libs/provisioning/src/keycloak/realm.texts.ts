import { createHash } from 'node:crypto';
import type { MessageCatalogue } from '@app/platform';
import type { RealmWork } from './realm.work';
import { keycloakTexts } from './text.rules';

/** Among a language's texts, this one has a digest of each as it was written. So an operator's edit shows. */
const WRITTEN = 'wallet.provisioned';

type Texts = Record<string, string | undefined>;

const digestOf = (text: string): string => createHash('sha256').update(text).digest('base64url').slice(0, 12);

/** The words of the login pages and of Keycloak's mails. They are the realm's, and so need no file on the server. */
export async function ensureTexts(
  work: RealmWork,
  catalogue: MessageCatalogue,
  product: string,
): Promise<void> {
  const { admin } = work;
  for (const language of catalogue.languages) {
    const path = `/localization/${language}`;
    const known = (await admin.find<Texts>(path)) ?? {};
    const written = JSON.parse(known[WRITTEN] ?? '{}') as Texts;
    const isEdited = (key: string): boolean =>
      known[key] !== undefined && digestOf(known[key]) !== written[key];
    const differing = Object.entries(keycloakTexts(catalogue, language, product)).filter(
      ([key, text]) => known[key] !== text,
    );
    const kept = differing.map(([key]) => key).filter(isEdited);
    if (kept.length > 0) work.note(`your own texts in the language ${language}: ${kept.join(', ')}`);
    const due = differing.filter(([key]) => !isEdited(key));
    if (due.length === 0) continue;
    const digests = { ...written, ...Object.fromEntries(due.map(([key, text]) => [key, digestOf(text)])) };
    await work.change(`word its pages and mails in the language ${language}`, () =>
      admin.call('POST', path, { ...Object.fromEntries(due), [WRITTEN]: JSON.stringify(digests) }),
    );
  }

  const offered = (await work.realm())?.supportedLocales ?? [];
  const added = catalogue.languages.filter((language) => !offered.includes(language));
  if (added.length > 0)
    await work.change(`offer the languages ${added.join(', ')}`, () =>
      admin.update(({ defaultLocale = 'en' }) => ({
        supportedLocales: [...offered, ...added],
        defaultLocale,
      })),
    );
  await work.once('languages', "speak each person's language", () =>
    admin.update(() => ({ internationalizationEnabled: true })),
  );
}
