import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A file of this package, wherever it is installed. */
export function readShipped(path: string): string {
  return readFileSync(join(dirname(require.resolve('wallet-framework/package.json')), path), 'utf8');
}
