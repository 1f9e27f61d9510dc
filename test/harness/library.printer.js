// For `node --require`: names, as the process ends, each folder of libs/ from which it has loaded a file.
const { writeSync } = require('node:fs');

process.on('exit', () => {
  const names = Object.keys(require.cache).flatMap((file) => /\/dist\/libs\/([^/]+)\//.exec(file)?.[1] ?? []);
  writeSync(2, `Libraries loaded: ${[...new Set(names)].sort().join(' ')}\n`);
});
