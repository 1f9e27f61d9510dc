// The command line, from a checkout. It runs in this process, so that signals reach it directly.
require('./ensure-built');
require('../dist/apps/monolith/src/main');
