import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { devSettingsSchema, packageRoot } from '@app/dev-stack';
import { SERVICES, settingsSchema } from '@app/platform';
import { APPS } from '../../apps/monolith/src/app.list';
import { readPage } from '../harness/manual';

const PAGES = ['README.md', ...readdirSync(join(packageRoot, 'docs')).map((page) => `docs/${page}`)].filter(
  (page) => page.endsWith('.md'),
);

function namesIn(schema, prefix = ''): string[] {
  const inner = schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
  if (!(inner instanceof z.ZodObject)) return [prefix.slice(0, -2)];
  return Object.entries(inner.shape).flatMap(([key, each]) => namesIn(each, `${prefix}${key}__`));
}

function anchorsOf(page: string) {
  const headings = [...readPage(page).matchAll(/^#+ (.+)$/gm)];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  it('has a row for every setting, and for nothing else', () => {
    const sections = Object.values(SERVICES).map(({ section }) => section);
    const real = new Set([...namesIn(settingsSchema(APPS)), ...namesIn(devSettingsSchema)]);
    const documented = [...readPage('docs/settings.md').matchAll(/^\| `([\w<>]+__\w+)`/gm)].flatMap(
      ([, name]) =>
        name.startsWith('<Module>') ? sections.map((section) => name.replace('<Module>', section)) : name,
    );

    expect(documented.sort()).toEqual([...real].sort());
  });

  it.each(PAGES)('has no dead link, file or script in %s', (page) => {
    const text = readPage(page);
    const { scripts } = JSON.parse(readPage('package.json'));
    const dead = [
      ...[...text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(packageRoot, target)) || (anchor && !anchorsOf(target).includes(anchor));
      }),
      ...[...text.matchAll(/`((?:apps|libs|test|bench|vault|monitoring)\/[\w./-]+)`/g)].filter(
        ([, path]) => !existsSync(join(packageRoot, path)),
      ),
      ...[...text.matchAll(/npm run (?:-s )?([\w:-]+)/g)].filter(([, script]) => !(script in scripts)),
    ];

    expect(dead.map(([match]) => match)).toEqual([]);
  });
});
