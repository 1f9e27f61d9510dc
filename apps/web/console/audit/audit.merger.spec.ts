import fc from 'fast-check';
import { mergedPage } from './audit.merger';

const readerOf =
  (trail: { id: string; createdAt: string }[]) =>
  async ({ limit, to = '999', cursor = '999' }) => {
    const rest = trail.filter(({ id, createdAt }) => createdAt <= to && id < cursor);
    return { items: rest.slice(0, limit), nextCursor: rest.length > limit ? rest[limit - 1].id : null };
  };

it('pages through several trails newest first, and misses or repeats none of those that share a time', () => {
  const owners = fc.array(fc.integer({ min: 0, max: 2 }), { maxLength: 80, size: 'max' });
  const size = (max: number) => fc.integer({ min: 1, max });
  return fc.assert(
    fc.asyncProperty(owners, size(5), size(40), async (trails, limit, perMillisecond) => {
      const all = trails.map((trail, index) => ({
        trail,
        id: String(900 - index),
        createdAt: String(900 - Math.floor(index / perMillisecond)),
      }));
      const readers = [0, 1, 2].map((trail) => readerOf(all.filter((record) => record.trail === trail)));

      const pages = [await mergedPage(readers, { limit })];
      while (pages.at(-1).nextCursor)
        pages.push(await mergedPage(readers, { limit, cursor: pages.at(-1).nextCursor }));

      expect(pages.flatMap(({ items }) => items)).toEqual(all);
      expect(pages).toHaveLength(Math.max(1, Math.ceil(all.length / limit)));
    }),
  );
});
