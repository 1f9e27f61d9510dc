import type { Share } from '@app/platform';
import type { Client } from './client.identifier';

/** A client may have an address's whole minute of requests in flight at once, and these, which no limit counts. */
const PLACES_FOR_ASSETS = 40;

/**
 * What a request counts against while it is in flight. A caller has places of their own, so that one who floods
 * leaves their colleagues theirs. Accounts are free to open, so an address's callers together are bounded too.
 */
export function sharesOf({ address, callerId }: Client, generalLimit: number, allPlaces: number): Share[] {
  const places = generalLimit + PLACES_FOR_ASSETS;
  if (callerId === undefined) return [{ holder: address, places }];
  return [
    { holder: `caller:${callerId}`, places },
    { holder: `callers:${address}`, places: Math.max(places, allPlaces / 2) },
  ];
}
