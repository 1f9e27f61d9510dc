// The command line, from a checkout. It runs in this process, so that signals reach it directly.
require('./prepare');
require('../dist/apps/monolith/src/main');
