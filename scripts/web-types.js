// Writes the pages' types of the API, from docs/openapi.json.
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const DOCUMENT = join(__dirname, '../docs/openapi.json');
const TYPES = join(__dirname, '../apps/web/shared/api/api.types.ts');

async function writeTypes() {
  const { default: generate, astToString } = await import('openapi-typescript');
  // A field of a request that has a default may be left out.
  const types = await generate(readFileSync(DOCUMENT, 'utf8'), { defaultNonNullable: false });
  // Renamed into place, since lint and typecheck may run side by side.
  writeFileSync(`${TYPES}.${process.pid}`, astToString(types));
  renameSync(`${TYPES}.${process.pid}`, TYPES);
}

module.exports = { writeTypes };
if (require.main === module) writeTypes();
