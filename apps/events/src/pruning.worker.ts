import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { sql } from 'kysely';
import { Database, PeriodicWorker } from '@app/platform';
import { idAt, positionBefore, readHead } from './event.positions';
import { type EventsSettings, keptSince } from './events.settings';
import type { EventsTables } from './events.tables';
import { PluginCursors } from './plugins/plugin.cursors';

/** So that a reader who starts at the oldest event is not overtaken at once. */
const GRACE_MS = 3_600_000;
const MOST_AT_ONCE = 1_000;

/** Removes the events that are older than `Events__KeepDays`, and their deliveries, once every plugin has had them. */
@Injectable()
export class PruningWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(
    private readonly db: Database<EventsTables>,
    private readonly config: ConfigService<EventsSettings, true>,
    private readonly cursors: PluginCursors,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const head = await readHead(this.db);
    const old = await positionBefore(this.db, new Date(keptSince(this.config).getTime() - GRACE_MS), head);
    const slowest = (await this.cursors.slowest()) ?? old;
    const position = slowest < old ? slowest : old;
    // First, so that a reader is told of the gap before there is one.
    await this.db
      .updateTable('events.head')
      .set({ prunedPosition: position, prunedId: await idAt(this.db, position, head) })
      .where('prunedPosition', '<', position)
      .execute();
    return (await this.pruneDeliveries(position)) || this.pruneEvents(position);
  }

  /** `owners` steps through the index from one webhook to the next, and so finds deleted ones too. */
  private async pruneDeliveries(position: bigint): Promise<boolean> {
    const { numAffectedRows = 0n } = await sql`
      with recursive owners (id) as (
        (select webhook_id from events.deliveries order by webhook_id limit 1)
        union all
        select (select webhook_id from events.deliveries where webhook_id > id order by webhook_id limit 1)
        from owners where id is not null
      )
      delete from events.deliveries where ctid = any(array(
        select old.ctid from owners, lateral (
          select ctid from events.deliveries where webhook_id = id and position <= ${position}
          order by position limit ${MOST_AT_ONCE} for update skip locked
        ) as old limit ${MOST_AT_ONCE}))`.execute(this.db);
    return numAffectedRows >= MOST_AT_ONCE;
  }

  private async pruneEvents(position: bigint): Promise<boolean> {
    const { numAffectedRows = 0n } = await sql`
      delete from events.events where position = any(array(
        select position from events.events where position <= ${position}
        order by position limit ${MOST_AT_ONCE} for update skip locked))`.execute(this.db);
    return numAffectedRows >= MOST_AT_ONCE;
  }
}
