import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { devSettingsSchema, packageRoot } from '@app/dev-stack';
import { sectionOf, SERVICE_NAMES, settingsSchema } from '@app/platform';
import { settingNames } from '@app/security';
import { APPS } from '../harness/app.definitions';
import { readPage } from '../harness/manual';

const PAGES = [
  'README.md',
  'libs/security/README.md',
  ...readdirSync(join(packageRoot, 'docs')).map((page) => `docs/${page}`),
].filter((page) => page.endsWith('.md'));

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
    const sections = SERVICE_NAMES.map(sectionOf);
    const real = new Set([...settingNames(settingsSchema(APPS)), ...settingNames(devSettingsSchema)]);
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
