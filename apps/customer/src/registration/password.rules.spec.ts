import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCommon } from './password.rules';

it("Keycloak's list of common passwords is registration's", () => {
  const shipped = readFileSync(
    join(__dirname, '../../../../keycloak/password-blacklists/wallet-common.txt'),
    'utf8',
  );

  expect(`\n${shipped}` === readCommon()).toBe(true);
});
