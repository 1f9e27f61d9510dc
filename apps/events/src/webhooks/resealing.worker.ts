import { Injectable } from '@nestjs/common';
import { Database, PeriodicWorker } from '@app/platform';
import type { EventsTables } from '../events.tables';
import { SecretBox } from './secret.box';

/** Moves secrets from `PreviousEncryptionKey` to `EncryptionKey`, so that the previous key can be removed. */
@Injectable()
export class ResealingWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(
    private readonly db: Database<EventsTables>,
    private readonly box: SecretBox,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    if (!this.box.isRotating) return false;
    for (const row of await this.db.selectFrom('events.webhooks').selectAll().execute()) {
      const secret = this.box.reseal(row.id, row.secret);
      const oldSecret = row.oldSecret && this.box.reseal(row.id, row.oldSecret);
      if (secret === row.secret && oldSecret === row.oldSecret) continue;
      const { numUpdatedRows } = await this.db
        .updateTable('events.webhooks')
        .set({ secret, oldSecret })
        .where('id', '=', row.id)
        // Unless an admin has rotated it meanwhile.
        .where('secret', '=', row.secret)
        .executeTakeFirst();
      if (numUpdatedRows > 0n)
        this.logger.log(`The secret of webhook ${row.id} is now under the new EncryptionKey`);
    }
    return false;
  }
}
