// Rewrites docs/openapi.json with the document that a throw-away product serves.
require('./ensure-built');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Sandbox, TOPOLOGIES } = require('../dist/libs/dev-stack/src');
const { runMain } = require('../dist/libs/platform/src');

runMain(async (teardown) => {
  const sandbox = await Sandbox.create(TOPOLOGIES.monolith);
  teardown.add(() => sandbox.stop());
  await sandbox.runAll({ Events__Enabled: 'true', Banking__Enabled: 'true' });
  const answer = await fetch(`${sandbox.addresses.gatewayUrl}/docs-json`);
  if (!answer.ok) throw new Error(`/docs-json answered ${answer.status}: ${await answer.text()}`);
  writeFileSync(join(__dirname, '../docs/openapi.json'), `${JSON.stringify(await answer.json(), null, 2)}\n`);
  return 0;
});
