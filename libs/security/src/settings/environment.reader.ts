import { readFileSync, statSync } from 'node:fs';
import { parse } from 'dotenv';
import type { FlatSettings } from './setting.types';

const SETTING_NAME = /^(?:[A-Z][A-Za-z0-9]*(?:__[A-Za-z0-9]+)+|EncryptionKey|NODE_ENV)$/;

/** The settings in the environment, over those in `.env`. An empty value counts as not set. */
export function readEnvironment(variables: NodeJS.ProcessEnv = process.env, file = '.env'): FlatSettings {
  // A folder of that name is a Python environment, or what Docker makes when it mounts a missing file.
  const fromFile = statSync(file, { throwIfNoEntry: false })?.isFile()
    ? parse(decode(readFileSync(file)))
    : {};
  const settings: FlatSettings = {};
  for (const [name, value] of [...Object.entries(fromFile), ...Object.entries(variables)]) {
    const text = value?.trim();
    if (text && SETTING_NAME.test(name)) settings[name] = text;
  }
  return settings;
}

/** Windows editors and PowerShell mark the encoding with a byte-order mark, which the decoder drops. */
function decode(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
