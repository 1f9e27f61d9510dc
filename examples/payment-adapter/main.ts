import { existsSync } from 'node:fs';
import { Adapter } from './adapter';
import { BankClient } from './bank.client';
import { SimulatedBank } from './simulated.bank';
import { WalletClient } from './wallet.client';

/** Where `npm start` leaves the client's credentials. The environment wins over it. */
const DEVELOPMENT_SETTINGS = '.wallet-dev/payments-client.env';
const SIMULATED_BANK_PORT = 7020;

function required(name: string): string {
  const value = process.env[name];
  if (!value)
    throw new Error(`${name} is not set. To try the example, run "npm start" and then "npm run adapter".`);
  return value;
}

async function main(): Promise<void> {
  if (existsSync(DEVELOPMENT_SETTINGS)) process.loadEnvFile(DEVELOPMENT_SETTINGS);
  const url = process.env.Transaction__Url ?? 'http://127.0.0.1:7010';
  const wallet = new WalletClient({
    url,
    eventsUrl: process.env.Events__Url ?? url,
    keycloakUrl: required('Keycloak__BaseUrl'),
    clientId: required('Keycloak__ClientId'),
    clientSecret: required('Keycloak__ClientSecret'),
  });
  // Never by default: it would settle real withdrawals that nobody has paid.
  const bankUrl = process.argv.includes('--simulated-bank')
    ? await new SimulatedBank().start(SIMULATED_BANK_PORT)
    : required('Bank__Url');
  console.log(`The adapter is running, with the bank at ${bankUrl}`);
  await new Adapter(wallet, new BankClient(bankUrl)).run();
}

main().catch((error: unknown) => {
  console.error(String(error));
  process.exit(1);
});
