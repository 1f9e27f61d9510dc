import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vaultNameOf } from '@app/platform';
import { APP_NAMES, type Stack } from '@app/dev-stack';

/** Tokens that only the services ever hold are known by their shape. */
const SHAPES = {
  'a JWT': /eyJ[\w-]{8,}\.[\w-]{8,}/,
  'a Vault token': /\b(?:hv)?s\.[\w-]{24,}/,
};

/** A switch and a date. They are in Vault so that only its administrator can change them. */
const NO_SECRETS = ['Keycloak__StaffSecondFactor', 'Seals__OldRowsUntil'];

/** A long run's log is more than one string can hold. */
const PIECE_BYTES = 16_000_000;
/** Such as a JWT's signature. A log has few of these words, and a long run has thousands of tokens to look for. */
const LONG_WORDS = /(?<![\w-])[\w-]{40,}/g;

type Log = [source: string, bytes: Buffer];

/** All that the product and its servers have logged. */
export class RunLogs {
  private readonly kept: Log[] = [];

  constructor(private readonly stack: Stack) {}

  /** A server begins a new log at each start, so call this before one. */
  keep(server: string) {
    this.kept.push(this.ofServer(server));
  }

  all(): Log[] {
    const product = readFileSync(this.stack.addresses.logFile);
    return [['product', product], ...this.kept, ...Object.keys(this.stack.servers).map(this.ofServer)];
  }

  private readonly ofServer = (server: string): Log => [
    server,
    readFileSync(join(this.stack.dir, server, `${server}.log`)),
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
      if (!NO_SECRETS.includes(key)) secrets[`${path} ${key}`] = URL.parse(value)?.password || value;
    }
  }
  return secrets;
}

/** Whole lines, many at a time. */
function* piecesOf(bytes: Buffer) {
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf('\n', start + PIECE_BYTES) + 1 || bytes.length;
    yield bytes.toString('utf8', start, end);
    start = end;
  }
}

/** Names what it finds and where, and never quotes it. */
export function leaks(logs: Log[], secrets: Record<string, string>) {
  const sought = Object.entries(secrets).map(([name, value]) => {
    // A JWT's signature is enough to make it whole again.
    const part = value.split('.').at(-1);
    return { name, part, isLongWord: part.match(LONG_WORDS)?.[0] === part };
  });
  const found = new Set<string>();
  for (const [source, bytes] of logs) {
    for (const text of piecesOf(bytes)) {
      const longWords = [...new Set(text.match(LONG_WORDS))].join();
      for (const { name, part, isLongWord } of sought)
        if ((isLongWord ? longWords : text).includes(part)) found.add(`${name} in the ${source} log`);
      for (const [name, shape] of Object.entries(SHAPES))
        if (shape.test(text)) found.add(`${name} in the ${source} log`);
    }
  }
  return [...found];
}
