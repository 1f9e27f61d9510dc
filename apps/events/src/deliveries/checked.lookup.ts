import { ADDRCONFIG, type LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { sparingThreads } from './sparing.lookup';

export class ForbiddenTarget extends Error {}

/** Gives a socket only the addresses that `isAllowed` lets through, so that what is checked is what is used. */
export function checkedLookup(isAllowed: (address: string) => boolean): LookupFunction {
  // As a socket's own lookup does, it leaves out a family of addresses that this machine cannot reach.
  const find = sparingThreads<LookupAddress[]>((name) => lookup(name, { all: true, hints: ADDRCONFIG }));
  return (name, { all }, answer) => {
    find(name).then(
      (addresses) => {
        const allowed = addresses.filter(({ address }) => isAllowed(address));
        if (!allowed[0]) answer(new ForbiddenTarget(), []);
        else answer(null, all ? allowed : allowed[0].address, allowed[0].family);
      },
      (error: unknown) => answer(error as Error, []),
    );
  };
}
