import { RateLimited, Unavailable } from '../errors/common.errors';
import type { Exchange } from './exchange.tracker';

/** How many of a listener's places one client may hold, and which addresses are one client. */
export interface ClientShare {
  places: number;
  clientOf: (address: string | undefined) => string;
}

/**
 * Bounds a listener's requests in flight. A request takes its place before any rate limit sees it, and keeps it
 * while its client dawdles, so without a share one client could hold them all.
 */
export class Admission {
  private taken = 0;
  private readonly takenByClient = new Map<string, number>();

  constructor(
    private readonly places: number,
    private readonly share?: ClientShare,
  ) {}

  /** Gives the request a place until it ends, or answers with the reason why not. A refusal takes no place. */
  admit(exchange: Exchange): Error | undefined {
    // The gateway has admitted it, and handed it over within this process.
    if (exchange.onEnd) return undefined;
    if (this.taken >= this.places)
      return new Unavailable({ cause: `more than ${this.places} requests in flight` });
    const client = this.share?.clientOf(exchange.address) ?? '';
    if ((this.takenByClient.get(client) ?? 0) >= (this.share?.places ?? Infinity)) {
      return new RateLimited({ detail: 'Too many requests from this address are in flight at once.' });
    }
    this.count(client, 1);
    exchange.onEnd = () => this.count(client, -1);
    return undefined;
  }

  private count(client: string, change: number): void {
    this.taken += change;
    const taken = (this.takenByClient.get(client) ?? 0) + change;
    if (taken > 0) this.takenByClient.set(client, taken);
    else this.takenByClient.delete(client);
  }
}
