require('./prepare');
require('../dist/bench/main');
