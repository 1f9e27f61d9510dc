import type { FastifyRequest } from 'fastify';
import { RateLimited, Unavailable } from '../errors/common.errors';
import { exchangeOf } from './exchange.tracker';

/** How many of a listener's places one holder, such as an address, may have. */
export interface Share {
  holder: string;
  places: number;
}

/** A request needs a free place in each of its shares. */
export type SharesOf = (request: FastifyRequest) => Share[];

/**
 * Bounds a listener's requests in flight. A request takes its place before any rate limit sees it, and keeps it
 * while its client dawdles, so without a share one client could hold them all.
 */
export class Admission {
  private taken = 0;
  private readonly takenByHolder = new Map<string, number>();

  constructor(
    private readonly places: number,
    private readonly sharesOf: SharesOf = () => [],
  ) {}

  /** Gives the request a place until it ends, or answers with the reason why not. A refusal takes no place. */
  admit(request: FastifyRequest): Error | undefined {
    const exchange = exchangeOf(request);
    // The gateway has admitted it, and handed it over within this process.
    if (exchange.onEnd) return undefined;
    if (this.taken >= this.places)
      return new Unavailable({ cause: `more than ${this.places} requests in flight` });
    const shares = this.sharesOf(request);
    if (shares.some(({ holder, places }) => (this.takenByHolder.get(holder) ?? 0) >= places)) {
      return new RateLimited({ detail: 'Too many requests from this address are in flight at once.' });
    }
    this.count(shares, 1);
    exchange.onEnd = () => this.count(shares, -1);
    return undefined;
  }

  private count(shares: Share[], change: number): void {
    this.taken += change;
    for (const { holder } of shares) {
      const taken = (this.takenByHolder.get(holder) ?? 0) + change;
      if (taken > 0) this.takenByHolder.set(holder, taken);
      else this.takenByHolder.delete(holder);
    }
  }
}
