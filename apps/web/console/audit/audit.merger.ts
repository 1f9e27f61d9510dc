interface Dated {
  id: string;
  createdAt: string;
}

interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

/** Reads one trail, newest first. `to` is the latest time that is wanted. */
export type Reader<Item> = (query: { limit: number; to?: string; cursor?: string }) => Promise<Page<Item>>;

/**
 * A page of several trails as one, newest first. Its cursor is the last record that it shows: an id begins with its
 * record's time, so ids give all trails one order, and records that arrive meanwhile shift no page.
 */
export async function mergedPage<Item extends Dated>(
  readers: Reader<Item>[],
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<Item>> {
  const [to, lastId] = cursor?.split(' ') ?? [];

  /** Enough to fill the page alone, and one more, which shows whether another page follows. */
  async function candidatesOf(read: Reader<Item>): Promise<Item[]> {
    const found: Item[] = [];
    let next: string | undefined;
    do {
      // Records of the last one's millisecond come again, so it asks for some to spare.
      const page = await read({ limit: 2 * limit, ...(to && { to }), cursor: next });
      found.push(...page.items.filter(({ id }) => !lastId || id < lastId));
      next = page.nextCursor ?? undefined;
    } while (next && found.length <= limit);
    return found;
  }

  const candidates = (await Promise.all(readers.map(candidatesOf))).flat();
  const items = candidates.sort((one, other) => (one.id < other.id ? 1 : -1)).slice(0, limit);
  const last = items.at(-1);
  return { items, nextCursor: last && candidates.length > limit ? `${last.createdAt} ${last.id}` : null };
}
