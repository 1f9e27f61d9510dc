import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type RawBuilder, sql } from 'kysely';
import { Database } from '@app/platform';
import type { EventRow, EventsTables } from '../events.tables';

/** Well over the longest turn: see `PluginFeeder`. If a process dies, another goes on when this has passed. */
export const LEASE_SECONDS = 30;
const MOST_IN_A_TURN = 100;

/** One replica's right to hand events to one plugin. */
export interface Turn {
  plugin: string;
  holder: string;
  position: bigint;
  failures: number;
}

const inSeconds = (seconds: number): RawBuilder<Date> => sql`now() + make_interval(secs => ${seconds})`;

/** How far each plugin has come in the feed. A lease, unlike a lock, keeps no connection while a plugin works. */
@Injectable()
export class PluginCursors {
  constructor(private readonly db: Database<EventsTables>) {}

  /** A plugin that has no cursor starts at the newest event. */
  async ensure(plugin: string): Promise<void> {
    await sql`
      insert into events.plugin_cursors (plugin, position) select ${plugin}, position from events.head
      on conflict do nothing`.execute(this.db);
  }

  /** Nothing if no event waits, another replica has the turn, or the wait after a failure is not over. */
  async takeTurn(plugin: string): Promise<Turn | undefined> {
    const { rows } = await sql<Turn>`
      update events.plugin_cursors set holder = ${randomUUID()}, due_at = ${inSeconds(LEASE_SECONDS)}
      where plugin = (
        select plugin from events.plugin_cursors
        where plugin = ${plugin} and due_at <= now() and position < (select position from events.head)
        for no key update skip locked)
      returning plugin, holder, position, failures`.execute(this.db);
    return rows[0];
  }

  eventsOf({ position }: Turn): Promise<EventRow[]> {
    return this.db
      .selectFrom('events.events')
      .select(['position', 'id', 'type', 'timestamp', 'data'])
      .where('position', '>', position)
      .orderBy('position')
      .limit(MOST_IN_A_TURN)
      .execute();
  }

  /** Changes nothing if the lease ran out and another replica has taken over. */
  async endTurn({ plugin, holder, position, failures }: Turn, waitSeconds: number): Promise<void> {
    await this.db
      .updateTable('events.pluginCursors')
      .set({ position, failures, holder: null, dueAt: inSeconds(waitSeconds) })
      .where('plugin', '=', plugin)
      .where('holder', '=', holder)
      .execute();
  }

  /** The position of the plugin that is furthest behind, loaded or not. */
  async slowest(): Promise<bigint | undefined> {
    const cursor = await this.db
      .selectFrom('events.pluginCursors')
      .select('position')
      .orderBy('position')
      .limit(1)
      .executeTakeFirst();
    return cursor?.position;
  }

  async lags(): Promise<{ plugin: string; seconds: number }[]> {
    const { rows } = await sql<{ plugin: string; seconds: number }>`
      select plugin, greatest(0, date_part('epoch', now() - (
        select stored_at from events.events where position > plugin_cursors.position order by position limit 1
      ))) as seconds from events.plugin_cursors`.execute(this.db);
    return rows;
  }
}
