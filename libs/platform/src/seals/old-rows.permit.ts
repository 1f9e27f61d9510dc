import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Security } from '@app/security';
import type { Sealer } from './sealer';

/**
 * Rows with no seal are sealed as they stand, but only until a time that Vault names, and only once. That it has been
 * done is kept outside the database, whose administrator could otherwise have forged rows sealed anew.
 */
export class OldRowsPermit {
  constructor(
    private readonly sealer: Sealer,
    private readonly redis: Security['redis'],
  ) {}

  /** Its name, while it is open. */
  async open(): Promise<string | undefined> {
    const { oldRowsUntil, marksDir } = this.sealer.settings();
    if (!this.sealer.key || !oldRowsUntil || oldRowsUntil < new Date()) return undefined;
    const name = `old-rows-sealed.${this.sealer.schema}.${oldRowsUntil.getTime()}`;
    const isUsed = marksDir
      ? existsSync(join(marksDir, name))
      : await (this.redis?.run((client) => client.exists(name)) ?? true);
    return isUsed ? undefined : name;
  }

  async close(name: string): Promise<void> {
    const { marksDir } = this.sealer.settings();
    if (marksDir) await writeFile(join(marksDir, name), '', { flush: true });
    else await this.redis?.run((client) => client.set(name, '1'));
  }
}
