import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { MessageCatalogue, USUAL_NAME } from '@app/platform';
import { ensureTexts } from './realm.texts';
import type { RealmWork } from './realm.work';

const THEME = 'wallet';
const COMMON_PASSWORDS = 'passwordBlacklist(wallet-common.txt)';
/** The logo is part of each page, so that it needs neither a file on the server nor an application to serve it. */
const MAX_LOGO_BYTES = 100_000;

/** As the gateway's `Web` settings. The realm keeps a name, a colour or a logo that is left out. */
export interface Brand {
  name?: string;
  colour?: string;
  logoFile?: string;
  messagesDir?: string;
}

/** Makes Keycloak's pages and mails the product's, as far as the server has the files for that. */
export async function ensureBrand(
  work: RealmWork,
  { name, colour, logoFile, messagesDir }: Brand,
): Promise<void> {
  const known = (await work.realm())?.displayName;
  if (name && name !== known)
    await work.change(`call the product ${name}`, () => work.admin.update(() => ({ displayName: name })));
  await ensureTexts(work, new MessageCatalogue(messagesDir), name ?? (known?.trim() ? known : USUAL_NAME));
  if (colour) await work.ensureAttribute('wallet.colour', colour, `give its pages the colour ${colour}`);
  const logo = logoFile && logoOf(work, logoFile);
  if (logo) await work.ensureAttribute('wallet.logo', logo, 'give its pages your logo');

  if ((await work.admin.loginThemes()).includes(THEME)) {
    await ensureTheme(work);
    await ensureCommonPasswords(work);
  } else
    work.note(
      `the server lacks the theme "${THEME}", so its pages do not look like the product, and may take a common password. Install the folder keycloak, as docs/provisioning.md says`,
    );
}

function logoOf(work: RealmWork, file: string): string | undefined {
  const bytes = readFileSync(file);
  if (bytes.length > MAX_LOGO_BYTES) {
    work.note(`the logo of its pages, since Web__LogoFile has more than ${MAX_LOGO_BYTES} bytes`);
    return undefined;
  }
  const type = extname(file).slice(1).toLowerCase().replace('jpg', 'jpeg').replace('svg', 'svg+xml');
  return `data:image/${type};base64,${bytes.toString('base64')}`;
}

async function ensureTheme(work: RealmWork): Promise<void> {
  const theme = (await work.realm())?.loginTheme;
  if (!theme)
    await work.change(`use the theme "${THEME}"`, () => work.admin.update(() => ({ loginTheme: THEME })));
  else if (theme !== THEME) work.note(`your login theme "${theme}" stays in use, in the place of "${THEME}"`);
}

/** Only a change of the policy shows whether the server has the list. One that has the theme most likely does. */
async function ensureCommonPasswords(work: RealmWork): Promise<void> {
  if ((await work.realm())?.passwordPolicy?.includes('passwordBlacklist')) return;
  try {
    await work.once('common passwords', 'refuse common passwords', () =>
      work.admin.update(({ passwordPolicy }) => ({
        passwordPolicy: passwordPolicy ? `${passwordPolicy} and ${COMMON_PASSWORDS}` : COMMON_PASSWORDS,
      })),
    );
  } catch (error) {
    // Keycloak does not say why: a missing file is a plain 500.
    if (!/refused PUT +with [45]00/.test(String(error))) throw error;
    work.note(
      'the password policy, since the server refused the list wallet-common.txt. Its pages take a common password until you install that, as docs/provisioning.md says',
    );
  }
}
