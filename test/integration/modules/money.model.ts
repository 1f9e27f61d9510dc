// What each operation must answer, and do to the money. It shares no code with the product, and keeps counters where
// the product works remainders out. A party is a customer's name or a system account's. Amounts are minor units.

export const ACCOUNTS = ['Settlement', 'Suspense', 'Adjustments'];

export interface Movement {
  id?: string;
  type: string;
  from: string;
  to: string;
  currency: string;
  amount: number;
  /** The officer who asked for it. */
  by?: string;
  force?: boolean;
  orSuspense?: boolean;
  /** A fraud rule sends it to review. */
  isSuspicious?: boolean;
  /** The part of its amount that comes from `Suspense`, and not from `from`. */
  fromSuspense?: number;
  status?: string;
  decision?: string;
  held?: number;
  /** What can still be reversed, and of a deposit in `Suspense`, what of it is still there. */
  left?: number;
  parked?: number;
  /** The deposit that it assigns, or that it puts money back in `Suspense` for. */
  deposit?: Movement;
  refills?: Movement;
  onFailure?: () => void;
}

export interface Restriction {
  id?: string;
  customer: string;
  currency?: string;
  isFreeze?: boolean;
}

export class MoneyModel {
  readonly movements: Movement[] = [];
  readonly restrictions = new Set<Restriction>();
  /** By party and currency. A wallet that does not exist is not here. */
  readonly balances = new Map<string, number>();
  readonly closed = new Set<string>();

  /** `limits` are those of the second approval. */
  constructor(private readonly limits: Record<string, number>) {}

  heldOf(party: string, currency: string) {
    const open = this.movements.filter(
      (each) => each.status === 'InReview' && each.from === party && each.currency === currency,
    );
    return open.reduce((sum, { held }) => sum + held, 0);
  }

  statusOf(party: string, currency: string) {
    if (ACCOUNTS.includes(party)) return 'Active';
    if (!this.balances.has(`${party} ${currency}`)) return 'Missing';
    if (this.closed.has(`${party} ${currency}`)) return 'Closed';
    const covers = (each: Restriction) => each.customer === party && (each.currency ?? currency) === currency;
    return [...this.restrictions].some(covers) ? 'Frozen' : 'Active';
  }

  start(movement: Movement) {
    const { by, currency, force, amount, from } = movement;
    const alone = this.movements
      .filter(
        (each) =>
          each.by === by &&
          each.currency === currency &&
          each.status !== 'Failed' &&
          each.decision !== 'approve',
      )
      .reduce((sum, each) => sum + each.amount, amount);
    const waits = by ? force || alone > (this.limits[currency] ?? -1) : movement.isSuspicious;
    this.movements.push(movement);
    const refusal = this.refusalOf(movement);
    if (refusal) return this.fail(movement, `422 ${refusal}`);
    if (!waits) return this.complete(movement, '201');
    const wanted = ACCOUNTS.includes(from) ? 0 : amount - (movement.fromSuspense ?? 0);
    Object.assign(movement, {
      held: Math.max(Math.min(wanted, this.availableOf(from, currency)), 0),
      status: 'InReview',
    });
    return '202';
  }

  decide(movement: Movement, decision: 'approve' | 'reject' | 'cancel', by: string) {
    if (decision === 'approve' && movement.by === by && 'held' in movement)
      return '403 second_approver_needed';
    if (movement.status !== 'InReview') return undefined;
    Object.assign(movement, { decision, status: 'Pending' });
    if (decision !== 'approve') return this.fail(movement, '200');
    const refusal = this.refusalOf(movement);
    return refusal ? this.fail(movement, `422 ${refusal}`) : this.complete(movement, '200');
  }

  reverse(original: Movement, asked: number | undefined, force: boolean, by: string) {
    if (original.status !== 'Completed' || original.type === 'Reversal') return '409 not_reversible';
    const isParked = original.parked !== undefined;
    const pots = isParked
      ? this.movements.filter((each) => each.deposit === original && each.left > 0)
      : [original];
    const left = pots.reduce((sum, pot) => sum + pot.left, original.parked ?? 0);
    const isMoving = this.movements.some(
      (each) => each.status === 'InReview' && (each.deposit ?? each.refills) === original,
    );
    if (isMoving && (asked ?? Infinity) > left) return '409 not_reversible';
    if (left === 0) return '409 already_reversed';
    const amount = asked ?? left;
    if (amount > left) return '422 amount_exceeds_remainder';
    const fromSuspense = Math.min(amount, original.parked ?? 0);
    const pot = amount > fromSuspense ? pots[0] : undefined;
    if (pot && pots.length > 1) return '409 not_reversible';
    const take = (sign: number) => {
      if (pot) pot.left -= sign * (amount - fromSuspense);
      if (isParked) original.parked -= sign * fromSuspense;
    };
    take(1);
    return this.start({
      ...{ type: 'Reversal', from: pot?.to ?? 'Suspense', to: original.from, currency: original.currency },
      ...{ amount, fromSuspense, force, by, onFailure: () => take(-1) },
      refills: original.deposit,
    });
  }

  assign(deposit: Movement, to: string, by: string) {
    const { parked: amount, currency } = deposit;
    if (!amount) return '409 not_in_suspense';
    deposit.parked = 0;
    return this.start({
      type: 'Assignment',
      from: 'Suspense',
      to,
      currency,
      amount,
      by,
      deposit,
      onFailure: () => (deposit.parked += amount),
    });
  }

  private availableOf(party: string, currency: string) {
    return (this.balances.get(`${party} ${currency}`) ?? 0) - this.heldOf(party, currency);
  }

  private faultOf(party: string, { currency, force }: Movement) {
    const codes = {
      Missing: 'wallet_not_found',
      Closed: 'wallet_closed',
      Frozen: force ? undefined : 'wallet_frozen',
    };
    return codes[this.statusOf(party, currency)];
  }

  private refusalOf(movement: Movement) {
    const { from, to, currency, amount, fromSuspense = 0, force, orSuspense } = movement;
    const ofReceiver = orSuspense ? undefined : this.faultOf(to, movement);
    if (ACCOUNTS.includes(from)) return ofReceiver;
    const isShort = !force && this.availableOf(from, currency) < amount - fromSuspense;
    return (
      this.faultOf(from, movement) ?? (isShort ? 'insufficient_funds' : ofReceiver && 'receiver_unavailable')
    );
  }

  private complete(movement: Movement, answer: string) {
    const { from, currency, amount, fromSuspense = 0 } = movement;
    const isParked = movement.orSuspense && this.faultOf(movement.to, movement);
    const add = (party: string, change: number) =>
      this.balances.set(`${party} ${currency}`, (this.balances.get(`${party} ${currency}`) ?? 0) + change);
    add(from, fromSuspense - amount);
    add('Suspense', -fromSuspense);
    add(isParked ? 'Suspense' : movement.to, amount);
    Object.assign(movement, { status: 'Completed', [isParked ? 'parked' : 'left']: amount });
    if (movement.refills) movement.refills.parked += amount;
    return answer;
  }

  private fail(movement: Movement, answer: string) {
    movement.status = 'Failed';
    movement.onFailure?.();
    return answer;
  }
}
