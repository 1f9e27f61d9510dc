import { domainToASCII, domainToUnicode } from 'node:url';

const WORD = String.raw`[\p{L}\p{M}\p{N}_+'&-]+`;
const LOCAL_PART = new RegExp(`^(?=.{1,64}$)${WORD}(?:\\.${WORD})*$`, 'u');
const TYPED_DOMAIN = /^[\p{L}\p{M}\p{N}.-]+$/u;
const ASCII_DOMAIN = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]*[a-z\d]$/;
const MAX_LENGTH = 254;

/** An address in any script, in lower case. Its domain stays in Unicode or in Punycode, as it was typed. */
export function readEmail(text: string): string | undefined {
  const [local = '', typed = '', ...rest] = text.toLowerCase().normalize('NFC').split('@');
  if (rest.length > 0 || !LOCAL_PART.test(local) || !TYPED_DOMAIN.test(typed)) return undefined;
  const ascii = ASCII_DOMAIN.test(typed) ? typed : domainToASCII(typed);
  if (!ASCII_DOMAIN.test(ascii) || `${local}@${ascii}`.length > MAX_LENGTH) return undefined;
  return `${local}@${ascii === typed ? typed : domainToUnicode(ascii)}`;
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
