import type { Kysely, Selectable } from 'kysely';
import type { EventsTables } from './events.tables';

type Db = Kysely<EventsTables>;
export type Head = Selectable<EventsTables['events.head']>;

export function readHead(db: Db): Promise<Head> {
  return db
    .selectFrom('events.head')
    .select(['position', 'prunedPosition', 'prunedId'])
    .executeTakeFirstOrThrow();
}

/** Every kept event of `time` or later comes after this position. So may a few earlier ones that were stored late. */
export async function positionBefore(db: Db, time: Date, { prunedPosition }: Head): Promise<bigint> {
  const last = await db
    .selectFrom('events.events')
    .select('position')
    .where('storedAt', '<', time)
    .orderBy('storedAt', 'desc')
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  return last && last.position > prunedPosition ? last.position : prunedPosition;
}

/** The id of an event that is kept, or of the last one pruned. */
export async function idAt(db: Db, position: bigint, { prunedId }: Head): Promise<string> {
  const event = await db
    .selectFrom('events.events')
    .select('id')
    .where('position', '=', position)
    .executeTakeFirst();
  return event?.id ?? prunedId;
}
