import { domainToASCII, domainToUnicode } from 'node:url';

/** The address is also the user name, in which Keycloak allows no other script. */
const WORD = String.raw`[\p{Script=Latin}\d_+'&-]+`;
const LATIN_DOMAIN = /^[\p{Script=Latin}\d.-]+$/u;
const LOCAL_PART = new RegExp(`^(?=.{1,64}$)${WORD}(?:\\.${WORD})*$`, 'u');
const TYPED_DOMAIN = /^[\p{L}\p{M}\p{N}.-]+$/u;
const ASCII_DOMAIN = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]*[a-z\d]$/;
const MAX_LENGTH = 254;

/** An address in lower case. A domain in Latin letters stays as it was typed, and any other becomes Punycode. */
export function readEmail(text: string): string | undefined {
  const [local = '', typed = '', ...rest] = text.toLowerCase().normalize('NFC').split('@');
  if (rest.length > 0 || !LOCAL_PART.test(local) || !TYPED_DOMAIN.test(typed)) return undefined;
  const ascii = ASCII_DOMAIN.test(typed) ? typed : domainToASCII(typed);
  if (!ASCII_DOMAIN.test(ascii) || `${local}@${ascii}`.length > MAX_LENGTH) return undefined;
  return `${local}@${ascii !== typed && LATIN_DOMAIN.test(typed) ? domainToUnicode(ascii) : ascii}`;
}

/**
 * The ways to write one mailbox, the one in Punycode first: `jo@xn--mller-kva.example` is `jo@müller.example`,
 * and some browsers send the first where a person typed the second. Empty for what is no address.
 */
export function emailSpellings(text: string): string[] {
  const [local, domain] = readEmail(text)?.split('@') ?? [];
  if (local === undefined || domain === undefined) return [];
  const domains = [domainToASCII(domain), domainToUnicode(domain), domain].filter(Boolean);
  return [...new Set(domains)].map((each) => `${local}@${each}`);
}
