// What each operation must answer, and do to the money. It shares no code with the product, and keeps counters where
// the product works remainders out. A party is a customer's name or a system account's. Amounts are minor units.

export const ACCOUNTS = ['Settlement', 'Fees', 'Suspense', 'Adjustments', 'Exchange'];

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
  /** Paid by `from` on top, or if negative given back to `to`. */
  fee?: number;
  isFeeRefunded?: boolean;
  isPayout?: boolean;
  /** What goes the other way, from `to` to `from`, in an exchange and in its reversal. */
  back?: { currency: string; amount: number };
  claimer?: string;
  reference?: string;
  /** The request that it pays. */
  request?: object;
  status?: string;
  decision?: string;
  held?: number;
  /** What can still be reversed, and of a deposit in `Suspense`, what of it is still there. */
  left?: number;
  parked?: number;
  /** The deposit that it assigns, or that it puts money back in `Suspense` for. */
  deposit?: Movement;
  refills?: Movement;
  reverses?: Movement;
  onFailure?: () => void;
}

export interface Restriction {
  id?: string;
  customer: string;
  currency?: string;
  isFreeze?: boolean;
}

const debitOf = ({ amount, fromSuspense = 0, fee = 0 }: Movement) => amount - fromSuspense + Math.max(fee, 0);

/** The part of a movement that a customer pays, if any does. Only in the reversal of an exchange is that `back`. */
const paymentOf = (movement: Movement): Movement =>
  movement.back && movement.from === 'Exchange'
    ? { ...movement, ...movement.back, from: movement.to }
    : movement;

export class MoneyModel {
  readonly movements: Movement[] = [];
  readonly restrictions = new Set<Restriction>();
  /** By party and currency. A wallet that does not exist is not here. */
  readonly balances = new Map<string, number>();
  readonly closed = new Set<string>();
  /** Yen for 10,000 cents, and the margin in basis points. */
  rate: { yen: number; margin: number };

  /** `limits` are those of the second approval. */
  constructor(private readonly limits: Record<string, number>) {}

  heldOf(party: string, currency: string) {
    const open = this.movements
      .map(paymentOf)
      .filter(
        (each) =>
          ['InReview', 'Processing'].includes(each.status) &&
          each.from === party &&
          each.currency === currency,
      );
    return open.reduce((sum, { held }) => sum + held, 0);
  }

  currenciesOf(customer: string) {
    return [...this.balances.keys()]
      .map((key) => key.split(' '))
      .filter(([party]) => party === customer)
      .map(([, currency]) => currency);
  }

  isEmpty(party: string, currency: string) {
    return this.balances.get(`${party} ${currency}`) === 0 && this.heldOf(party, currency) === 0;
  }

  statusOf(party: string, currency: string) {
    if (ACCOUNTS.includes(party)) return 'Active';
    if (!this.balances.has(`${party} ${currency}`)) return 'Missing';
    if (this.closed.has(`${party} ${currency}`)) return 'Closed';
    const covers = (each: Restriction) => each.customer === party && (each.currency ?? currency) === currency;
    return [...this.restrictions].some(covers) ? 'Frozen' : 'Active';
  }

  start(movement: Movement) {
    const { by, currency, force, amount } = movement;
    const alone = this.movements
      .filter(
        (each) =>
          each.by === by &&
          each.currency === currency &&
          each.status !== 'Failed' &&
          each.decision !== 'approve',
      )
      .reduce((sum, each) => sum + each.amount - (each.fee ?? 0), amount - (movement.fee ?? 0));
    const waits = by ? force || alone > (this.limits[currency] ?? -1) : movement.isSuspicious;
    this.movements.push(movement);
    const refusal = this.refusalOf(movement);
    if (refusal) return this.fail(movement, `422 ${refusal}`);
    if (!waits) return this.goAhead(movement, '201');
    const payment = paymentOf(movement);
    const wanted = ACCOUNTS.includes(payment.from) ? 0 : debitOf(payment);
    Object.assign(movement, {
      held: Math.max(Math.min(wanted, this.availableOf(payment.from, payment.currency)), 0),
      status: 'InReview',
    });
    return '202';
  }

  /** What is paid and what is got. It counts up to them: the most that is paid for, or the least that pays. */
  priceOf(currency: string, asked: number, side: 'amount' | 'toAmount') {
    const { yen, margin } = this.rate;
    const [given, taken] = currency === 'USD' ? [yen, 10_000] : [10_000, yen];
    const covers = (paid: number, got: number) => paid * given * (10_000 - margin) >= got * taken * 10_000;
    let other = 0;
    while (side === 'amount' ? covers(asked, other + 1) : !covers(other, asked)) other += 1;
    return side === 'amount' ? [asked, other] : [other, asked];
  }

  /** The missing wallet is opened whatever the answer. */
  exchange(terms: Pick<Movement, 'from' | 'currency' | 'amount' | 'back' | 'isSuspicious'>) {
    this.add(terms.from, terms.back.currency, 0);
    return this.start({ type: 'Exchange', to: 'Exchange', ...terms });
  }

  decide(movement: Movement, decision: 'approve' | 'reject' | 'cancel', by: string) {
    if (decision === 'approve' && movement.by === by && 'held' in movement)
      return '403 second_approver_needed';
    if (movement.status !== 'InReview') return undefined;
    Object.assign(movement, { decision, status: 'Pending' });
    if (decision !== 'approve') return this.fail(movement, '200');
    const refusal = this.refusalOf(movement);
    return refusal ? this.fail(movement, `422 ${refusal}`) : this.goAhead(movement, '200');
  }

  reverse(original: Movement, asked: number | undefined, by: string, force: boolean, refundFee: boolean) {
    if (original.status !== 'Completed' || original.type === 'Reversal') return '409 not_reversible';
    const { pot, left, isSplit } = this.remainderOf(original);
    const isMoving = this.movements.some(
      (each) => each.status === 'InReview' && (each.deposit ?? each.refills) === original,
    );
    if ((isMoving || isSplit) && (asked ?? Infinity) > left) return '409 not_reversible';
    const fee = refundFee && !original.isFeeRefunded ? -(original.fee ?? 0) : 0;
    if (left === 0 && (asked || !fee)) return '409 already_reversed';
    const amount = asked ?? left;
    if (amount > left) return '422 amount_exceeds_remainder';
    if (original.back && amount < left) return '409 not_reversible';
    const fromSuspense = Math.min(amount, original.parked ?? 0);
    const take = (sign: number) => {
      if (pot) pot.left -= sign * (amount - fromSuspense);
      if (fromSuspense) original.parked -= sign * fromSuspense;
      if (fee) original.isFeeRefunded = sign > 0;
    };
    take(1);
    return this.start({
      ...{ type: 'Reversal', from: amount > fromSuspense ? pot.to : 'Suspense', to: original.from },
      ...{ currency: original.currency, amount, fromSuspense, fee, force, by, onFailure: () => take(-1) },
      refills: original.deposit,
      reverses: original,
      back: original.back,
    });
  }

  /** Whatever no open wallet gives or takes is a matter for `Suspense`. */
  reverseForBank(original: Movement, amount: number) {
    const { currency, type } = original;
    const { pot } = this.remainderOf(original);
    const fromSuspense = Math.min(amount, original.parked ?? 0);
    const ofPot = Math.min(amount - fromSuspense, pot?.left ?? 0);
    const isAwaited = this.movements.some(
      (each) => each.status === 'InReview' && [each.reverses, each.deposit, each.refills].includes(original),
    );
    if (isAwaited && fromSuspense + ofPot < amount) return '409 not_reversible';
    if (fromSuspense) original.parked -= fromSuspense;
    if (pot) pot.left -= ofPot;
    const [sign, party] = type === 'Deposit' ? [-1, pot?.to] : [1, original.from];
    const ofWallet = ofPot > 0 && this.statusOf(party, currency) !== 'Closed' ? ofPot : 0;
    if (ofWallet) this.add(party, currency, sign * ofWallet);
    this.add('Suspense', currency, sign * (amount - ofWallet));
    this.add('Settlement', currency, -sign * amount);
    const parked = sign * (amount - ofWallet - fromSuspense) || undefined;
    this.movements.push({
      type: 'Reversal',
      from: '',
      to: '',
      currency,
      amount,
      parked,
      force: true,
      status: 'Completed',
    });
    return '201';
  }

  assign(deposit: Movement, customer: string, by: string, force: boolean) {
    const { parked, currency } = deposit;
    if (!parked) return '409 not_in_suspense';
    deposit.parked = 0;
    if (parked > 0 || force) this.add(customer, currency, 0);
    const sides = parked > 0 ? { from: 'Suspense', to: customer } : { from: customer, to: 'Suspense' };
    const onFailure = () => (deposit.parked += parked);
    return this.start({
      type: 'Assignment',
      ...sides,
      currency,
      amount: Math.abs(parked),
      by,
      force,
      deposit,
      onFailure,
    });
  }

  payOut(payout: Movement, step: 'claim' | 'settle' | 'fail', by: string) {
    if (step === 'settle') return this.complete(Object.assign(payout, { force: true }), '200');
    if (step === 'claim' && !payout.claimer && this.statusOf(payout.from, payout.currency) !== 'Active')
      return '409 wallet_frozen';
    if (step === 'claim' && !payout.claimer && this.isInDebt(payout.from)) return '409 customer_in_debt';
    if ((payout.claimer ?? by) !== by) return '409 already_claimed';
    if (step === 'fail') return this.fail(payout, '200');
    payout.claimer = by;
    return '200';
  }

  private remainderOf(original: Movement) {
    const pots =
      original.parked === undefined
        ? [original]
        : this.movements.filter((each) => each.deposit === original && each.left > 0);
    const pot = pots.length === 1 ? pots[0] : undefined;
    return { pot, left: (original.parked ?? 0) + (pot?.left ?? 0), isSplit: pots.length > 1 };
  }

  private goAhead(movement: Movement, answer: string) {
    if (!movement.isPayout) return this.complete(movement, answer);
    Object.assign(movement, { status: 'Processing', held: debitOf(movement) });
    return '202';
  }

  private add(party: string, currency: string, change: number) {
    this.balances.set(`${party} ${currency}`, (this.balances.get(`${party} ${currency}`) ?? 0) + change);
  }

  private availableOf(party: string, currency: string) {
    return (this.balances.get(`${party} ${currency}`) ?? 0) - this.heldOf(party, currency);
  }

  private isInDebt(customer: string) {
    return this.currenciesOf(customer).some((currency) => this.availableOf(customer, currency) < 0);
  }

  private faultOf(party: string, { currency, force }: Movement) {
    const codes = {
      Missing: 'wallet_not_found',
      Closed: 'wallet_closed',
      Frozen: force ? undefined : 'wallet_frozen',
    };
    return codes[this.statusOf(party, currency)];
  }

  /** Both wallets are one customer's, so the state of neither is hidden. */
  private refusalOfExchange(movement: Movement) {
    const payment = paymentOf(movement);
    const { from, currency, amount, force, type } = payment;
    const credited = payment === movement ? movement.back.currency : movement.currency;
    const debt = type === 'Exchange' && this.isInDebt(from) ? 'customer_in_debt' : undefined;
    const lack = !force && this.availableOf(from, currency) < amount ? 'insufficient_funds' : undefined;
    return (
      this.faultOf(from, payment) ?? debt ?? lack ?? this.faultOf(from, { ...payment, currency: credited })
    );
  }

  private refusalOf(movement: Movement) {
    if (movement.back) return this.refusalOfExchange(movement);
    const { from, to, currency, force, orSuspense } = movement;
    const ofReceiver = orSuspense ? undefined : this.faultOf(to, movement);
    if (ACCOUNTS.includes(from)) return ofReceiver;
    const isShort = !force && this.availableOf(from, currency) < debitOf(movement);
    const debt = movement.type === 'Withdrawal' && this.isInDebt(from) ? 'customer_in_debt' : undefined;
    return (
      this.faultOf(from, movement) ??
      debt ??
      (isShort ? 'insufficient_funds' : ofReceiver && 'receiver_unavailable')
    );
  }

  private complete(movement: Movement, answer: string) {
    const { from, to, currency, amount, fromSuspense = 0, fee = 0 } = movement;
    const isParked = movement.orSuspense && this.faultOf(to, movement);
    this.add(from, currency, -debitOf(movement));
    this.add('Suspense', currency, -fromSuspense);
    this.add(isParked ? 'Suspense' : to, currency, amount - Math.min(fee, 0));
    this.add('Fees', currency, fee);
    if (movement.back) {
      this.add(to, movement.back.currency, -movement.back.amount);
      this.add(from, movement.back.currency, movement.back.amount);
    }
    Object.assign(movement, { status: 'Completed', [isParked ? 'parked' : 'left']: amount });
    if (movement.refills) movement.refills.parked += to === 'Suspense' ? amount : -amount;
    return answer;
  }

  private fail(movement: Movement, answer: string) {
    movement.status = 'Failed';
    movement.onFailure?.();
    return answer;
  }
}
