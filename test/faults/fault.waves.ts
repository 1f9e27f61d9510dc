import { setTimeout as sleep } from 'node:timers/promises';
import { type FaultKind, HEALING_ORDER } from './fault.kinds';
import type { SeededRandom } from '../harness/seeded.random';

const MAX_OVERLAP = 3;

/** Deals every kind once before any comes again, into waves of faults that overlap. */
export function planWaves(kinds: FaultKind[], count: number, random: SeededRandom) {
  const dealt: FaultKind[] = [];
  for (let round = 0; dealt.length < count; round++) {
    dealt.push(...random.shuffled(kinds.filter(({ atMost = Infinity }) => round < atMost)));
  }
  const waves: FaultKind[][] = [];
  for (const kind of dealt.slice(0, count)) {
    const clashes = (other: FaultKind) =>
      other.target === kind.target || (other.stopsTraffic && kind.stopsTraffic);
    const wave = waves.find((others) => others.length < MAX_OVERLAP && !others.some(clashes));
    if (wave) wave.push(kind);
    else waves.push([kind]);
  }
  const turnOf = (kind: FaultKind) => (kind.needsTraffic ? 0 : kind.stopsTraffic ? 2 : 1);
  return waves.map((wave) => wave.toSorted((one, other) => turnOf(one) - turnOf(other)));
}

export async function runWave(wave: FaultKind[], random: SeededRandom) {
  const ends = new Map<FaultKind, () => unknown>();
  for (const kind of wave) {
    ends.set(kind, await kind.strike());
    await sleep(random.between(100, 600));
  }
  await sleep(random.between(500, 2_500));
  for (const turn of HEALING_ORDER) {
    const due = wave.filter(({ heals }) => heals === turn);
    // All settle first, so that no server is still starting when a failure stops the stack.
    const results = await Promise.allSettled(due.map(async (kind) => ends.get(kind)()));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    // Services that have just started meet what is still away.
    if (turn === 'service' && due.length > 0) await sleep(random.between(0, 1_500));
  }
}
