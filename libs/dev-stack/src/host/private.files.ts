import { randomBytes } from 'node:crypto';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

/** Makes the folder if it is missing, for its owner alone. Folders that exist keep their modes. */
export function privateDir(...segments: string[]): string {
  const dir = join(...segments);
  mkdirSync(dir, { recursive: true, mode: 0o700 });
  return realpathSync(dir);
}

/** Empty for a file that is not there, or for that of a process which has just ended. */
export function readIfPresent(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '')) return '';
    throw error;
  }
}

export function readJson(file: string): unknown {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** A crash at any moment leaves either the old content or the new. Several processes may write at once. */
export function writeJson(file: string, value: unknown): void {
  const draft = `${file}.${process.pid}.draft`;
  writeFileSync(draft, JSON.stringify(value), { mode: 0o600, flush: true });
  renameSync(draft, file);
}

/** The value that an earlier run made, or else a new one, which later runs will get. Of two that start together, one wins. */
export function remembered<T>(file: string, make: () => T): T {
  if (!existsSync(file)) {
    const own = `${file}.${process.pid}`;
    writeJson(own, make());
    try {
      linkSync(own, file);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    } finally {
      rmSync(own);
    }
  }
  return readJson(file) as T;
}

/** Provisioning has the same line. The supervisor cannot import that library, which would load all of Nest. */
export function randomSecret(): string {
  return randomBytes(24).toString('hex');
}
