import { Unavailable } from '../errors/common.errors';
import type { ConnectionPool } from './connection.pool';
import type { Statement } from './round.trip';
import { PLAN_BY_KEY_FOR_NOW } from './session.settings';

/** A few are enough to share the cost of a round trip, and a page that comes from disk then holds few others up. */
const MOST_READERS = 8;

const PLAN_BY_KEY: Statement = { sql: PLAN_BY_KEY_FOR_NOW, parameters: [] };

interface Trip {
  statements: Statement[];
  readers: number;
  results: Promise<unknown[][]>;
}

/** Runs prepared reads. Those that wait for a connection at the same moment share it, and one round trip. */
export class PageReader {
  /** The trip that still waits for its connection, and has room. */
  private boarding?: Trip;

  constructor(private readonly pool: ConnectionPool) {}

  /** The rows of each statement. */
  async read(reads: Statement[]): Promise<unknown[][]> {
    const trip = (this.boarding ??= this.start());
    const first = trip.statements.length;
    trip.statements.push(...reads);
    trip.readers += 1;
    if (trip.readers === MOST_READERS) this.close(trip);
    try {
      return (await trip.results).slice(first, first + reads.length);
    } catch (error) {
      this.close(trip);
      // An outage is everyone's. Any other failure may be one reader's, and must not touch the rest.
      if (trip.readers === 1 || error instanceof Unavailable) throw error;
      return (await this.pool.use((connection) => connection.send([PLAN_BY_KEY, ...reads]))).slice(1);
    }
  }

  private start(): Trip {
    const trip: Trip = {
      statements: [PLAN_BY_KEY],
      readers: 0,
      results: this.pool.use((connection) => {
        this.close(trip);
        return connection.send(trip.statements);
      }),
    };
    return trip;
  }

  private close(trip: Trip): void {
    if (this.boarding === trip) this.boarding = undefined;
  }
}
