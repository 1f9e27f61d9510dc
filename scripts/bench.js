require('./ensure-built');
require('../dist/bench/main');
