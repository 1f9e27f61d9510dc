// Builds the pages into dist/web: both applications, or those that are named.
const { join } = require('node:path');
const { writeTypes } = require('./web-types');

const APPS = ['console', 'app'];
const configFile = join(__dirname, '../apps/web/vite.config.mjs');

async function main(names) {
  const unknown = names.find((name) => !APPS.includes(name));
  if (unknown) throw new Error(`There is no application "${unknown}". There are: ${APPS.join(', ')}.`);
  // Under Jest it is "test", for which React would be built with its development checks.
  process.env.NODE_ENV = 'production';
  await writeTypes();
  const { build } = await import('vite');
  for (const mode of names.length > 0 ? names : APPS)
    await build({ configFile, configLoader: 'native', mode });
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
