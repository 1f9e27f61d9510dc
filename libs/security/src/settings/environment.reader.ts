import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'dotenv';
import { decodeText } from '../text.decoder';
import { withKnownSpelling } from './setting.names';
import type { FlatSettings } from './setting.types';
import { SettingsError } from './settings.error';

const SETTING_NAME = /^(?:[A-Z][A-Za-z0-9]*(?:__[A-Za-z0-9]+)+|(?:Previous)?EncryptionKey|NODE_ENV)$/;
const UNREADABLE = '\uFFFD';

/**
 * The settings in the environment, over those in `.env`. An empty value counts as not set. The `known` names are
 * recognised in any letter case.
 */
export function readEnvironment(
  variables: NodeJS.ProcessEnv = process.env,
  file = '.env',
  known: readonly string[] = [],
): FlatSettings {
  const settings = { ...settingsAmong(readEnvFile(file), known), ...settingsAmong(variables, known) };
  // Any other name may be another program's.
  const reasons = [...new Set(['EncryptionKey', ...known])]
    .filter((name) => settings[name]?.includes(UNREADABLE))
    .map((name) => `${name} is not UTF-8 text in the environment: set it from a UTF-8 terminal or file`);
  if (reasons.length > 0) throw new SettingsError(reasons);
  return settings;
}

/** The names of all variables that have a value, settings or not. */
export function variableNames(): string[] {
  const variables = Object.entries({ ...readEnvFile('.env'), ...process.env });
  // Kubernetes and Docker describe each service to the others, as in `GATEWAY_PORT=tcp://...`.
  return variables.filter(([, value]) => value?.trim() && !value.startsWith('tcp://')).map(([name]) => name);
}

/** What `.env` has beside settings, which are read anew at each reload. */
export function otherVariablesInEnvFile(): Record<string, string> {
  const isOther = ([name]: [string, string]): boolean => !name.includes('__') && !SETTING_NAME.test(name);
  return Object.fromEntries(Object.entries(readEnvFile('.env')).filter(isOther));
}

function readEnvFile(file: string): Record<string, string> {
  // A folder of that name is a Python environment, or what Docker makes when it mounts a missing file.
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return {};
  const bytes = readFileSync(file);
  try {
    const text = decodeText(bytes);
    // Either would set nothing: UTF-16 with no byte-order mark is valid UTF-8, and UTF-8 after UTF-16 is valid UTF-16.
    const isMixed = bytes.includes(0) && /\w{4}=/.test(bytes.toString('latin1'));
    if (!text.includes('\0') && !isMixed) return parse(text);
  } catch {
    // The same advice helps for all.
  }
  throw new SettingsError([`${resolve(file)} is not UTF-8 text: save that file with the encoding UTF-8`]);
}

function settingsAmong(variables: NodeJS.ProcessEnv, known: readonly string[]): FlatSettings {
  const filled = Object.entries(variables).flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()] as const] : [],
  );
  const named = Object.entries(withKnownSpelling(Object.fromEntries(filled), known));
  return Object.fromEntries(named.filter(([name]) => SETTING_NAME.test(name)));
}
