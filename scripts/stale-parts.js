// Tells which parts of the build are older than their sources, by the stamps that `build.js` leaves.
const { existsSync, readdirSync, statSync } = require('node:fs');
const { join, sep } = require('node:path');

const root = join(__dirname, '..');

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const filesIn = (...folders) =>
  folders
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.(tsx?|css|html)$/.test(file) && !/(\.spec|api\.types)\.ts$/.test(file));

function staleParts() {
  const server = filesIn('apps', 'libs', 'bench', 'examples').filter(
    (file) => !file.startsWith(join('apps', 'web') + sep),
  );
  const shared = [
    ...filesIn('apps/web/shared', 'libs/money'),
    'apps/web/vite.config.mjs',
    'package-lock.json',
  ];
  const sources = {
    server: [...server, 'tsconfig.json'],
    console: [...filesIn('apps/web/console'), ...shared],
    app: [...filesIn('apps/web/app'), ...shared],
  };
  return Object.keys(sources).filter((part) => {
    const builtAt = changedAt(join(root, `dist/.built-${part}`));
    return sources[part].some((file) => changedAt(join(root, file)) > builtAt);
  });
}

module.exports = { changedAt, staleParts };
