// Runs the Jest projects that the first argument lists, with commas. Other arguments go to Jest.
require('./ensure-built');
const { availableParallelism } = require('node:os');

/** Their files need no fixed port, and stop no server that another file uses. */
const SIDE_BY_SIDE = ['unit', 'integration', 'monolith', 'split', 'servers', 'hosted'];

const [list, ...rest] = process.argv.slice(2);
const projects = list.split(',');
// One more than there are cores, since tests also wait. Beyond six, the shared products are the limit.
const workers = projects.every((name) => SIDE_BY_SIDE.includes(name))
  ? `--maxWorkers=${Math.min(availableParallelism() + 1, 6)}`
  : '--runInBand';
process.env.NODE_ENV = 'test';
require('jest').run([...rest, workers, '--selectProjects', ...projects]);
