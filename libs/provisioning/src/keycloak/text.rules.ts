import type { MessageCatalogue } from '@app/platform';

const PREFIX = 'keycloak.';

/** Keycloak gives a text its values by position. */
const POSITIONS: Record<string, Record<string, number>> = {
  confirmEmailAddressVerification: { email: 0 },
  deleteCredentialMessage: { label: 0 },
  differentUserAuthenticated: { email: 0 },
  invalidPasswordMaxLengthMessage: { limit: 0 },
  invalidPasswordMinLengthMessage: { limit: 0 },
  emailVerificationBody: { link: 0, duration: 3 },
  executeActionsBody: { link: 0, actions: 3, duration: 4 },
  passwordResetBody: { link: 0, duration: 3 },
};

/** Keycloak's other keys for the same words. A locked login must read as a wrong password or code does. */
const ALSO: Record<string, string[]> = {
  doCancel: ['doDecline'],
  doForgotPassword: ['emailForgotTitle'],
  doSubmit: ['proceedWithAction'],
  emailVerifiedMessage: ['emailVerifiedAlreadyMessage'],
  emailVerifiedMessageHeader: ['emailVerifiedAlreadyMessageHeader'],
  expiredActionTokenNoSessionMessage: [
    'expiredActionTokenSessionExistsMessage',
    'staleEmailVerificationLink',
  ],
  invalidCodeMessage: ['staleCodeMessage'],
  invalidTotpMessage: ['accountTemporarilyDisabledMessageTotp', 'accountPermanentlyDisabledMessageTotp'],
  invalidUserMessage: [
    'invalidPasswordMessage',
    'accountTemporarilyDisabledMessage',
    'accountPermanentlyDisabledMessage',
  ],
  loginOtpOneTime: ['authenticatorCode'],
  loginTimeout: ['expiredCodeMessage'],
  loginTitle: ['loginAccountTitle'],
  resetPasswordMessage: ['updatePasswordMessage'],
};

/** Holds the place of a value until the text around it has been escaped. No text has this character. */
const MARK = '\uFFFF';
const markOf = (position: number): string => `${MARK}${position}`;

/** Our `keycloak.*` messages, by Keycloak's keys and in the format of Java's `MessageFormat`. */
export function keycloakTexts(
  catalogue: MessageCatalogue,
  language: string,
  product: string,
): Record<string, string> {
  const texts: Record<string, string> = { loginTitleHtml: asHtml(product) };
  for (const ours of Object.keys(catalogue.of(language)).filter((key) => key.startsWith(PREFIX))) {
    const key = ours.slice(PREFIX.length);
    const marks = Object.entries(POSITIONS[key] ?? {}).map(([name, position]): [string, string] => [
      name,
      markOf(position),
    ]);
    const text = catalogue.format(language, ours, { product, ...Object.fromEntries(marks) });
    for (const each of [key, ...(ALSO[key] ?? [])]) texts[each] = text;
    if (key.endsWith('Body'))
      texts[`${key}Html`] = asHtmlMail(text, catalogue.format(language, `${PREFIX}doSubmit`));
  }
  return Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, asJavaPattern(text)]));
}

function asHtml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function asHtmlMail(text: string, linkText: string): string {
  return asHtml(text)
    .split('\n\n')
    .map((paragraph) => `<p>${paragraph}</p>`)
    .join('')
    .replaceAll(markOf(0), () => `<a href="${markOf(0)}"><b>${asHtml(linkText)}</b></a>`);
}

function asJavaPattern(text: string): string {
  return text
    .replaceAll("'", "''")
    .replace(/[{}](?:'*[{}])*/g, "'$&'")
    .replace(new RegExp(`${MARK}(\\d)`, 'g'), '{$1}');
}
