import { createHash } from 'node:crypto';

/** Choices that follow from a seed alone. Each actor has its own, so that timing changes none of them. */
export class SeededRandom {
  private drawn = 0;

  constructor(private readonly seed: string) {}

  /** Both ends included. */
  between(least: number, most: number) {
    const bits = createHash('sha256').update(`${this.seed}/${this.drawn++}`).digest().readUIntBE(0, 6);
    return least + (bits % (most - least + 1));
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
