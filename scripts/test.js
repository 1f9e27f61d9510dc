// Runs the Jest projects that the first argument lists, with commas. Other arguments go to Jest.
require('./ensure-built');
const { mkdtempSync, rmSync } = require('node:fs');
const { availableParallelism, tmpdir } = require('node:os');
const { join } = require('node:path');

/** Their files need no fixed port, and stop no server that another file uses. */
const SIDE_BY_SIDE = [
  'unit',
  'integration',
  'modules',
  'monolith',
  'split',
  'fraud-out',
  'servers',
  'hosted',
];

const [list, ...rest] = process.argv.slice(2);
const projects = list.split(',');
// Tests that start products of their own also wait, and so have one worker more than there are cores.
const spare = projects.some((name) => ['integration', 'modules', 'servers'].includes(name)) ? 1 : 0;
const workers = projects.every((name) => SIDE_BY_SIDE.includes(name))
  ? `--maxWorkers=${Math.min(availableParallelism() + spare, 6)}`
  : '--runInBand';
process.env.NODE_ENV = 'test';
// For what the run's sandboxes and processes have in common.
process.env.TEST_RUN_DIR = mkdtempSync(join(tmpdir(), 'wallet-tests-'));
process.on('exit', () => rmSync(process.env.TEST_RUN_DIR, { recursive: true, force: true }));
// From Node 22 on, those processes compile each file only once.
process.env.NODE_COMPILE_CACHE = join(process.env.TEST_RUN_DIR, 'compiled');
require('jest').run([...rest, workers, '--selectProjects', ...projects]);
