// Runs the Jest projects that the first argument lists, with commas. Other arguments go to Jest.
require('./ensure-built');
const { mkdtempSync, rmSync } = require('node:fs');
const { availableParallelism, tmpdir } = require('node:os');
const { join } = require('node:path');

/** Their files need no fixed port, and stop no server that another file uses. */
const SIDE_BY_SIDE = ['unit', 'integration', 'monolith', 'split', 'fraud-out', 'servers', 'hosted'];

const [list, ...rest] = process.argv.slice(2);
const projects = list.split(',');
// One more than there are cores, since tests also wait. Beyond six, the shared products are the limit.
const workers = projects.every((name) => SIDE_BY_SIDE.includes(name))
  ? `--maxWorkers=${Math.min(availableParallelism() + 1, 6)}`
  : '--runInBand';
process.env.NODE_ENV = 'test';
// For what the run's sandboxes and processes have in common.
process.env.TEST_RUN_DIR = mkdtempSync(join(tmpdir(), 'wallet-tests-'));
process.on('exit', () => rmSync(process.env.TEST_RUN_DIR, { recursive: true, force: true }));
const codeCache = JSON.stringify(require.resolve('../test/harness/setup/code.cache'));
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${codeCache}`;
require('jest').run([...rest, workers, '--selectProjects', ...projects]);
