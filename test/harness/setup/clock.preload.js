// Puts this process's `Date` ahead by the milliseconds in the file TEST_CLOCK_FILE. Timers keep their pace.
const { openSync, readSync } = require('node:fs');

const file = openSync(process.env.TEST_CLOCK_FILE, 'r');
const aheadMs = new Float64Array(1);
const trueNow = Date.now;

Date.now = () => (readSync(file, aheadMs, 0, 8, 0), trueNow() + aheadMs[0]);
globalThis.Date = new Proxy(Date, {
  construct: (real, args, kind) => Reflect.construct(real, args.length > 0 ? args : [Date.now()], kind),
});
