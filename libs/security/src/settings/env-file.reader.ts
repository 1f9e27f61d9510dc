import { readFileSync, statSync } from 'node:fs';
import { parse } from 'dotenv';

/** The variables of a `.env` file, which need not exist. A byte that is not text becomes U+FFFD. */
export function readEnvFile(file: string): Record<string, string> {
  // A folder of that name is a Python environment, or what Docker makes when it mounts a missing file.
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return {};
  const bytes = readFileSync(file);
  return parse(new TextDecoder(encodingOf(bytes)).decode(bytes));
}

/** Windows editors and PowerShell write UTF-16. With no byte-order mark, the zero of the first character tells. */
function encodingOf(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || bytes[1] === 0) return 'utf-16le';
  return mark === 'feff' || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}
