import { readFileSync } from 'node:fs';

export const SHORTEST_PASSWORD = 8;

/** One string, a line for each: a set of them would take ten times the memory. */
let common: string | undefined;

/** Keycloak's copy is keycloak/password-blacklists/wallet-common.txt. */
export function readCommon(): string {
  // Read and not imported, since a module would stay in memory with all of its dictionaries.
  const file = readFileSync(require.resolve('@zxcvbn-ts/language-common/src/passwords.json'), 'utf8');
  const longEnough = (JSON.parse(file) as string[]).filter(({ length }) => length >= SHORTEST_PASSWORD);
  return `\n${longEnough.join('\n')}\n`;
}

/** In any letter case. */
export function isCommonPassword(password: string): boolean {
  common ??= readCommon();
  return common.includes(`\n${password.toLowerCase()}\n`);
}
