import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vaultNameOf } from '@app/platform';
import { APP_NAMES, type Stack } from '@app/dev-stack';

/** Tokens that only the services ever hold are known by their shape. */
const SHAPES = {
  'a JWT': /eyJ[\w-]{8,}\.[\w-]{8,}/,
  'a Vault token': /\b(?:hv)?s\.[\w-]{24,}/,
};

/** All that the product and its servers have logged. */
export class RunLogs {
  private readonly kept: [source: string, text: string][] = [];

  constructor(private readonly stack: Stack) {}

  /** A server begins a new log at each start, so call this before one. */
  keep(server: string) {
    this.kept.push(this.ofServer(server));
  }

  all(): [source: string, text: string][] {
    const product = readFileSync(this.stack.addresses.logFile, 'utf8');
    return [['product', product], ...this.kept, ...Object.keys(this.stack.servers).map(this.ofServer)];
  }

  private readonly ofServer = (server: string): [string, string] => [
    server,
    readFileSync(join(this.stack.dir, server, `${server}.log`), 'utf8'),
  ];
}

/** The stack's real secrets, by name. Of an address it is the password, which can leak without the rest. */
export async function secretsOf(stack: Stack) {
  const { keys, keys_base64, root_token } = JSON.parse(
    readFileSync(stack.servers.vault.current.keysFile, 'utf8'),
  );
  const secrets: Record<string, string> = {
    "Vault's root token": root_token,
    "Vault's unseal key": keys[0],
    "Vault's unseal key in base64": keys_base64[0],
    "Keycloak's admin password": stack.addresses.identity.admin.password,
    "PostgreSQL's admin password": new URL(stack.addresses.databaseUrl).password,
  };
  for (const app of APP_NAMES) secrets[`${app} Vault__SecretId`] = stack.settingsOf([app]).Vault__SecretId;
  for (const path of ['shared', ...APP_NAMES.map(vaultNameOf)]) {
    for (const [key, value] of Object.entries(await stack.vault.secrets(path))) {
      secrets[`${path} ${key}`] = URL.parse(value)?.password || value;
    }
  }
  return secrets;
}

/** Names what it finds and where, and never quotes it. */
export function leaks(logs: [source: string, text: string][], secrets: Record<string, string>) {
  return logs.flatMap(([source, text]) =>
    [
      // A JWT's signature is enough to make it whole again.
      ...Object.entries(secrets).filter(([, value]) => text.includes(value.split('.').at(-1))),
      ...Object.entries(SHAPES).filter(([, shape]) => shape.test(text)),
    ].map(([name]) => `${name} in the ${source} log`),
  );
}
