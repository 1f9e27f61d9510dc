import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { NotFound, orNotFound, Unavailable, type WebAppName } from '@app/platform';
import { SettingsStore } from '@app/security';
import { webSettingsOf } from './web.settings';

const MEDIA_TYPES: Record<string, string | undefined> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
};

/** Smallest first. The build has compressed each text beforehand. */
const ENCODINGS = [
  { name: 'br', suffix: '.br', accepted: /\bbr\b(?!\s*;\s*q=0(?![.\d]*[1-9]))/ },
  { name: 'gzip', suffix: '.gz', accepted: /\bgzip\b(?!\s*;\s*q=0(?![.\d]*[1-9]))/ },
];

/** Mantine writes the theme into a style element, which needs the nonce. Scripts get none. */
const pagePolicy = (nonce: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data:; ` +
  "connect-src 'self'; font-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

const usualLogo = (colour: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="${colour}"/>` +
  '<path d="m8 11 4 11 4-8 4 8 4-11" fill="none" stroke="#fff" stroke-width="2.6" stroke-linecap="round" stroke-linejoin="round"/></svg>';

const asText = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Sends a page that may load only this origin's files. `fill` is given the nonce for its styles. */
export function sendPage(reply: FastifyReply, fill: (nonce: string) => string): void {
  const nonce = randomBytes(16).toString('base64');
  reply
    .headers({
      'content-security-policy': pagePolicy(nonce),
      'x-frame-options': 'DENY',
      'cache-control': 'no-store',
    })
    .type('text/html; charset=utf-8')
    .send(fill(nonce));
}

/** The built files of the two applications, and the brand that the settings give them. */
@Injectable()
export class PageFiles {
  private readonly root = join(dirname(require.resolve('wallet-framework/package.json')), 'dist/web');

  constructor(private readonly settings: SettingsStore) {}

  async sendIndex(name: WebAppName, reply: FastifyReply): Promise<void> {
    const template = await this.read(name, 'index.html');
    if (!template) throw new Unavailable({ detail: `The ${name} is not built. Run "npm run build".` });
    const { Name, Colour } = webSettingsOf(this.settings);
    sendPage(reply, (nonce) => {
      const values: Record<string, string> = { NONCE: nonce, BRAND_NAME: Name, BRAND_COLOUR: Colour };
      return template
        .toString()
        .replace(/__(NONCE|BRAND_NAME|BRAND_COLOUR)__/g, (_, key: string) => asText(values[key] ?? ''));
    });
  }

  /** `path` is plain, so it cannot leave the folder. A file's name changes with its content. */
  async sendAsset(name: WebAppName, path: string, reply: FastifyReply): Promise<void> {
    const type = orNotFound(MEDIA_TYPES[extname(path)]);
    const asked = reply.request.headers['accept-encoding'] ?? '';
    for (const encoding of [...ENCODINGS.filter(({ accepted }) => accepted.test(asked)), undefined]) {
      const bytes = await this.read(name, path + (encoding?.suffix ?? ''));
      if (!bytes) continue;
      if (encoding) reply.header('content-encoding', encoding.name);
      reply.headers({ 'cache-control': 'public, max-age=31536000, immutable', vary: 'Accept-Encoding' });
      reply.type(type).send(bytes);
      return;
    }
    throw new NotFound();
  }

  async sendLogo(reply: FastifyReply): Promise<void> {
    const { LogoFile, Colour } = webSettingsOf(this.settings);
    const image = LogoFile ? await readFile(LogoFile) : usualLogo(Colour);
    reply
      // An SVG file that is opened by itself is a page, and could otherwise run a script.
      .header('content-security-policy', "default-src 'none'; style-src 'unsafe-inline'; sandbox")
      .header('cache-control', 'public, max-age=300')
      .header('content-type', MEDIA_TYPES[extname(LogoFile ?? 'logo.svg').toLowerCase()])
      .send(image);
  }

  private read(name: WebAppName, path: string): Promise<Buffer | undefined> {
    return readFile(join(this.root, name, path)).catch((error: unknown) => {
      const isMissing = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(
        (error as { code?: string }).code ?? '',
      );
      if (isMissing) return undefined;
      throw error;
    });
  }
}
