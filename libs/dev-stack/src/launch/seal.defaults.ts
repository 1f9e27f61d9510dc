import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { lacking, type ServiceName } from '@app/platform';
import type { FlatSettings } from '@app/security';
import { privateDir, randomSecret, remembered } from '../host/private.files';
import { readDevSettings } from './dev.settings';

/** What `provision` would put into Vault. Only a process that serves makes a key: a new one could check nothing. */
export function sealDefaults(given: FlatSettings, hosted: ServiceName[], isServing: boolean): FlatSettings {
  const dir = join(readDevSettings(given).Dev__DataDir, 'seals');
  const file = join(dir, 'key.json');
  if (lacking(given, 'Seals__Key', hosted).length === 0 || !(isServing || existsSync(file))) return {};
  return {
    Seals__MarksDir: privateDir(dir),
    Seals__Key: remembered(file, randomSecret),
    // The marks alone end it, since a folder does not forget them as Redis may.
    Seals__OldRowsUntil: '9999-01-01',
  };
}
