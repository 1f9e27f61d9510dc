const ENCODE =
  'has a password that must be percent-encoded: write / as %2F, # as %23, ? as %3F, @ as %40 and % as %25';

/** What is wrong with a URL, in words that show no part of it. */
export function urlFault(text: string, protocols: string[]): string | undefined {
  const url = URL.parse(text);
  const protocol = url?.protocol.slice(0, -1) ?? /^(\w+):\/\//.exec(text)?.[1]?.toLowerCase();
  if (!protocol || !protocols.includes(protocol)) {
    if (/^["']\w+:\/\//.test(text)) return 'must be a URL with no quotes around it';
    return `must be a URL that starts with ${protocols.map((each) => `${each}://`).join(' or ')}`;
  }
  if (url) return !protocol.startsWith('http') && isPasswordMisread(url) ? ENCODE : undefined;
  if (/^\w+:\/\/[^@]*[/?#].*@/.test(text)) return ENCODE;
  return 'must be a URL with one host, and a port of at most 65535';
}

/** A password such as `12/34` ends the host early, and the rest of the URL still parses. */
function isPasswordMisread({ protocol, username, password, pathname, search, hash }: URL): boolean {
  if (hash.includes('@') || /^[^=]*@/.test(search) || /@.*\//.test(pathname)) return true;
  if (!username && !password && pathname.includes('@')) return true;
  // PostgreSQL's driver takes a stray % as it is.
  return protocol.startsWith('redis') && /%(?![\da-f]{2})/i.test(password);
}
