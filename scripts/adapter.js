require('./ensure-built');
require('../dist/examples/payment-adapter/main');
