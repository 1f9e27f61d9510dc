// Runs the Jest projects that the first argument lists, with commas. Other arguments go to Jest.
require('./ensure-built');

const [projects, ...rest] = process.argv.slice(2);
process.env.NODE_ENV = 'test';
require('jest').run([...rest, '--runInBand', '--selectProjects', ...projects.split(',')]);
