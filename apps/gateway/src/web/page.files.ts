import { gzipSync } from 'node:zlib';
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { FastifyStaticOptions } from '@fastify/static';
import { encodings, languages } from '@hapi/accept';
import { Injectable } from '@nestjs/common';
import { parse as parseCookies } from 'cookie';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { invalidField, MessageCatalogue, sendProblem, Unavailable, type WebAppName } from '@app/platform';
import { messageOf, SettingsStore } from '@app/security';
import { webSettingsOf } from './web.settings';

const ROOT = join(dirname(require.resolve('wallet-framework/package.json')), 'dist/web');

/** For `reply.sendFile`. The build has compressed each text beforehand, and a file's name changes with its content. */
export const FILE_OPTIONS: FastifyStaticOptions = {
  root: ROOT,
  serve: false,
  index: false,
  preCompressed: true,
  immutable: true,
  maxAge: '1y',
};

/** The file server refuses a bad path or range with an error that Nest would take for a failure of ours. */
export function sendFileProblem(error: FastifyError, _: FastifyRequest, reply: FastifyReply): void {
  const isClients = (error.statusCode ?? 500) < 500;
  sendProblem(
    reply,
    isClients ? invalidField('path', 'malformed', 'is no asset that can be served as asked') : error,
  );
}

/** Mantine writes the theme into a style element, which needs the nonce. Scripts get none. */
const pagePolicy = (nonce: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data:; ` +
  "connect-src 'self'; font-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

const usualLogo = (colour: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="${colour}"/>` +
  '<path d="m8 11 4 11 4-8 4 8 4-11" fill="none" stroke="#fff" stroke-width="2.6" stroke-linecap="round" stroke-linejoin="round"/></svg>';

const asText = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A plain page is of more use than a complaint about a header. */
function preferred(parse: (header?: string) => string[], header: string | undefined): string[] {
  try {
    return parse(header);
  } catch {
    return [];
  }
}

/** Sends a page that may load only this origin's files. `fill` is given the nonce for its styles. */
export function sendPage(reply: FastifyReply, fill: (nonce: string) => string): void {
  const nonce = randomBytes(16).toString('base64');
  reply
    .headers({
      'content-security-policy': pagePolicy(nonce),
      'x-frame-options': 'DENY',
      'cache-control': 'no-store',
    })
    .type('text/html; charset=utf-8');
  // Most of a page is its messages. It repeats nothing of the request, so its compressed size tells nothing.
  const takesGzip = preferred(encodings, reply.request.headers['accept-encoding']).includes('gzip');
  if (takesGzip) reply.header('content-encoding', 'gzip');
  reply.send(takesGzip ? gzipSync(fill(nonce)) : fill(nonce));
}

/** The built files of the two applications, and the brand that the settings give them. */
@Injectable()
export class PageFiles {
  private readonly catalogue: MessageCatalogue;

  constructor(private readonly settings: SettingsStore) {
    this.catalogue = new MessageCatalogue(webSettingsOf(settings).MessagesDir);
  }

  async sendIndex(name: WebAppName, reply: FastifyReply): Promise<void> {
    const template = await readFile(join(ROOT, name, 'index.html'), 'utf8').catch((error: unknown) => {
      throw new Unavailable({
        detail: `The ${name} is not built. Run "npm run build".`,
        cause: messageOf(error),
      });
    });
    const { Name, Colour } = webSettingsOf(this.settings);
    const language = name === 'app' ? this.languageOf(reply.request) : 'en';
    const messages = Object.entries(this.catalogue.of(language)).filter(
      ([key]) => !/^(?:mail|keycloak)\./.test(key),
    );
    const words = JSON.stringify({
      languages: this.catalogue.languages,
      messages: Object.fromEntries(messages),
    });
    sendPage(reply, (nonce) => {
      const values: Record<string, string> = {
        NONCE: nonce,
        BRAND_NAME: Name,
        BRAND_COLOUR: Colour,
        LANGUAGE: language,
      };
      return template.replace(/__(NONCE|BRAND_NAME|BRAND_COLOUR|LANGUAGE|WORDS)__/g, (_, key: string) =>
        key === 'WORDS' ? words.replaceAll('<', '\\u003c') : asText(values[key] ?? ''),
      );
    });
  }

  /** What the person has chosen in this browser, or else what the browser asks for. */
  private languageOf({ headers }: FastifyRequest): string {
    const chosen = parseCookies(headers.cookie ?? '').language;
    return this.catalogue.choose(chosen, ...preferred(languages, headers['accept-language']));
  }

  sendLogo(reply: FastifyReply): void {
    const { LogoFile, Colour } = webSettingsOf(this.settings);
    reply
      // An SVG file that is opened by itself is a page, and could otherwise run a script.
      .header('content-security-policy', "default-src 'none'; style-src 'unsafe-inline'; sandbox")
      .header('cache-control', 'public, max-age=300');
    if (LogoFile) reply.sendFile(basename(LogoFile), resolve(dirname(LogoFile)), { cacheControl: false });
    else reply.type('image/svg+xml').send(usualLogo(Colour));
  }
}
