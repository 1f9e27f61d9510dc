/** How browsers ask for a page. Java's default starts with `text/html` too, but goes on with image types. */
const ACCEPTS_PAGE = /^text\/html(?:$|, ?application\/xhtml\+xml)/;

export function wantsPage(accept: string | undefined): boolean {
  return ACCEPTS_PAGE.test(accept ?? '');
}

/** A 429 for a person to read. Neither value needs escaping: a request id has only letters, digits and `._-`. */
export function limitPage(waitSeconds: number, requestId: string): string {
  return `<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Please wait a moment</title>
<main>
<h1>Please wait a moment</h1>
<p>Too many requests have come from you, or from others on your network.</p>
<p>Wait ${waitSeconds} ${waitSeconds === 1 ? 'second' : 'seconds'}, then go back and try again.</p>
<p><small>If you ask for help, quote this request id: ${requestId}</small></p>
</main>
</html>
`;
}
