import type { Customer } from '../harness';
import type { SeededRandom } from '../harness/seeded.random';
import type { BankOffice } from './bank.office';
import type { SimulatedBank } from './simulated.bank';

export interface Holder {
  customer: Customer;
  topUpReference: string;
  /** All that they have paid in, less what they have withdrawn and the bank has not given back. */
  dueMinor: number;
  /** What the product last said they can spend. */
  availableMinor: number;
}

/** What all parts of a simulation share. */
export class World {
  readonly holders: Holder[] = [];
  /** The ingredients that have occurred. */
  readonly seen = new Set<string>();
  /** The operator's own money at the bank. */
  ownMinor: number;
  private agenda: { day: number; task: () => unknown }[] = [];
  private readonly amounts = new Set<number>();

  constructor(
    readonly random: SeededRandom,
    readonly bank: SimulatedBank,
    readonly office: BankOffice,
  ) {
    this.ownMinor = bank.openingMinor;
  }

  /** Deals all of `cards` before any comes again, so that no seed leaves one out. */
  deck<Card>(cards: readonly Card[]) {
    const left: Card[] = [];
    return () => {
      if (left.length === 0) left.push(...this.random.shuffled(cards));
      return left.pop();
    };
  }

  /** No two payments have one amount by chance, so each line has one right outcome. */
  newAmount(leastMinor = 5_000, mostMinor = 30_000) {
    let amountMinor = this.random.between(leastMinor, mostMinor);
    while (this.amounts.has(amountMinor)) amountMinor += 1;
    this.amounts.add(amountMinor);
    return amountMinor;
  }

  get hasPlans() {
    return this.agenda.length > 0;
  }

  async inDays(days: number, task: () => unknown) {
    if (days === 0) await task();
    else this.agenda.push({ day: this.bank.days.length + days, task });
  }

  async doWhatIsDue() {
    const due = this.agenda.filter(({ day }) => day <= this.bank.days.length);
    this.agenda = this.agenda.filter((plan) => !due.includes(plan));
    for (const { task } of due) await task();
  }
}
