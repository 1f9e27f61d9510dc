import { defineConfig, definePlugin } from 'wallet-framework';
import { idcheck } from './idcheck.js';
import { screening } from './screening.mjs';

const announcer = definePlugin({
  name: 'announcer',
  onEvent({ type, data }) {
    if (type === 'customer.changed') console.log(`${data.customerNumber} is now ${data.kycStatus}`);
  },
});

export default defineConfig({
  plugins: [screening(process.env.LIST_URL ?? 'http://127.0.0.1:4010'), idcheck, announcer],
});
