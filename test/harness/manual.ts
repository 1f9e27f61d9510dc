import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';

export function readPage(page: string) {
  return readFileSync(join(packageRoot, page), 'utf8');
}

/** The fenced blocks of one language in a page of the manual. */
export function codeBlocks(page: string, language: string) {
  const blocks = readPage(page).matchAll(new RegExp(`^ *\`\`\`${language}\\n(.*?)^ *\`\`\``, 'gms'));
  return [...blocks].map(([, code]) => code);
}
