export const PAGE_SIZE = 25;

/** For `useInfiniteQuery` on any of the API's lists. */
export const BY_CURSOR = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: (page: { nextCursor: string | null }): string | undefined => page.nextCursor ?? undefined,
};

/** Often enough that money shows within five seconds of arriving. */
export const LIVE_MS = 2_500;

/** For what can change while no balance does. */
export const SLOW_MS = 15_000;
