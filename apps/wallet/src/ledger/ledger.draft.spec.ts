import fc from 'fast-check';
import type { PostingCommand } from '@app/contracts';
import { LedgerDraft } from './ledger.draft';
import type { LockedWallet } from './posting.rules';

const wallet = (customerId: string, more: Partial<LockedWallet> = {}): LockedWallet => ({
  id: `wallet of ${customerId}`,
  customerId,
  currency: 'USD',
  status: 'Active',
  balanceMinor: 100n,
  heldMinor: 0n,
  shortfallMinor: 0n,
  entryCount: 1n,
  ...more,
});

const draftOf = (wallets: LockedWallet[], postings = []) => new LedgerDraft(wallets, postings, new Date());

const leg = (customerId: string | null, amountMinor: bigint) => ({
  ...(customerId ? { customerId } : { account: 'Settlement' as const }),
  amountMinor,
  currency: 'USD',
  counterparty: null,
});

/** 60 from `a` to `b`. A side that is null is the bank. */
const command = (
  action: PostingCommand['action'],
  { transactionId = 'first', senderId = 'a', receiverId = 'b', amountMinor = 60n } = {},
): PostingCommand => ({
  action,
  transactionId,
  type: 'Transfer',
  force: false,
  description: null,
  legs: [leg(senderId, -amountMinor), leg(receiverId, amountMinor)],
});

/** 60 from `a` to the bank, and a fee of 5. */
const payout = (action: PostingCommand['action'], more: object = {}): PostingCommand => {
  const { legs, ...rest } = command(action, { receiverId: null });
  const fee = { currency: 'USD', counterparty: null, type: 'Fee' };
  const feeLegs = [
    { ...fee, customerId: 'a', amountMinor: -5n },
    { ...fee, account: 'Fees', amountMinor: 5n },
  ] as const;
  return { ...rest, type: 'Withdrawal', legs: [...legs, ...feeLegs], ...more };
};

describe('a ledger draft', () => {
  it('enters both legs, each with its position and the balance after it', () => {
    const draft = draftOf([wallet('a'), wallet('b')], []);

    draft.apply(command('post'));
    draft.apply(
      command('post', { transactionId: 'second', senderId: 'b', receiverId: null, amountMinor: 160n }),
    );

    expect(draft.entries).toMatchObject([
      { walletId: 'wallet of a', position: 2n, amountMinor: -60n, balanceAfterMinor: 40n },
      { walletId: 'wallet of b', position: 2n, amountMinor: 60n, balanceAfterMinor: 160n },
      { walletId: 'wallet of b', position: 3n, amountMinor: -160n, balanceAfterMinor: 0n },
    ]);
    expect(draft.systemEntries).toMatchObject([
      { transactionId: 'second', account: 'Settlement', amountMinor: 160n, currency: 'USD' },
    ]);
  });

  it.each<[string, string, Partial<LockedWallet>, Partial<LockedWallet>]>([
    ['insufficient_funds', 'sender', { balanceMinor: 59n }, {}],
    ['insufficient_funds', 'sender', { heldMinor: 41n }, {}],
    ['wallet_frozen', 'sender', { status: 'Frozen' }, { status: 'Closed' }],
    ['insufficient_funds', 'sender', { balanceMinor: 59n }, { status: 'Frozen' }],
    ['wallet_closed', 'receiver', {}, { status: 'Closed' }],
    ['wallet_not_found', 'sender', { currency: 'EUR' }, {}],
    ['wallet_not_found', 'receiver', {}, { currency: 'EUR' }],
  ])('refuses with %s of the %s, also after the cause has gone', (code, side, a, b) => {
    const draft = draftOf([wallet('a', a), wallet('b', b)], []);
    const refused = { state: 'Refused', refusal: { code, side } };

    expect(draft.apply(command('post'))).toEqual(refused);

    const later = draftOf([wallet('a'), wallet('b')], [...draft.newPostings]);
    expect(later.apply(command('post'))).toEqual(refused);
    expect([...draft.changedWallets, ...later.changedWallets, ...later.newPostings]).toEqual([]);
  });

  it.each<[PostingCommand['action'][], string, bigint, bigint]>([
    [['post', 'post', 'hold', 'release'], 'Posted', 40n, 0n],
    [['hold', 'hold'], 'Held', 100n, 60n],
    [['hold', 'post', 'release', 'hold'], 'Posted', 40n, 0n],
    [['hold', 'release', 'release', 'post'], 'Released', 100n, 0n],
    [['release', 'hold'], 'Released', 100n, 0n],
  ])('ends %j as %s, in one batch or in several', (actions, state, balanceMinor, heldMinor) => {
    for (const isOneBatch of [true, false]) {
      const wallets = [wallet('a'), wallet('b')];
      const first = draftOf(wallets, []);
      first.apply(command(actions[0]));
      const rest = isOneBatch ? first : draftOf(wallets, [...first.newPostings]);

      const outcomes = actions.slice(1).map((action) => rest.apply(command(action)));

      expect(outcomes.at(-1).state).toBe(state);
      expect(wallets[0]).toMatchObject({ balanceMinor, heldMinor });
      expect(rest.endedHolds.size).toBe(Number(!isOneBatch && actions[0] === 'hold' && state !== 'Held'));
    }
  });

  it.each([{ amountMinor: 61n }, { receiverId: null }, { senderId: 'b', receiverId: 'a' }])(
    'takes no other terms for a repeat (%#)',
    (other) => {
      const draft = draftOf([wallet('a'), wallet('b')], []);
      draft.apply(command('post'));

      expect(() => draft.apply(command('post', other))).toThrow('other terms');
    },
  );

  it('judges and holds an amount together with its fee, which is an entry of its own', () => {
    expect(draftOf([wallet('a', { balanceMinor: 64n })], []).apply(payout('post')).refusal.code).toBe(
      'insufficient_funds',
    );
    const payer = wallet('a', { balanceMinor: 65n });
    const draft = draftOf([payer], []);

    draft.apply(payout('hold'));
    expect(payer.heldMinor).toBe(65n);
    draft.apply(payout('post'));

    expect(payer).toMatchObject({ balanceMinor: 0n, heldMinor: 0n });
    expect(draft.entries).toMatchObject([
      { type: 'Withdrawal', balanceAfterMinor: 5n },
      { type: 'Fee', balanceAfterMinor: 0n },
    ]);
    expect(draft.systemEntries).toMatchObject([
      { account: 'Settlement', amountMinor: 60n },
      { account: 'Fees', amountMinor: 5n },
    ]);
  });

  it.each([
    ['post', 'Posted', -55n, 55n],
    ['abandon', 'Released', 10n, 0n],
  ] as const)(
    'keeps a committed hold against release, until %s ends it past a freeze and a chargeback',
    (action, state, balanceMinor, shortfallMinor) => {
      const payer = wallet('a');
      const draft = draftOf([payer], []);
      draft.apply(payout('hold'));
      draft.apply(payout('commit'));
      payer.status = 'Frozen';
      draft.apply({
        ...command('post', { transactionId: 'chargeback', receiverId: null, amountMinor: 90n }),
        force: true,
      });

      expect(draft.apply(payout('release')).state).toBe('Committed');
      expect(draft.apply(payout(action)).state).toBe(state);

      expect(payer).toMatchObject({ balanceMinor, heldMinor: 0n, shortfallMinor });
    },
  );

  it('takes no legs that do not sum to zero', () => {
    const lopsided = payout('post', { legs: payout('post').legs.slice(0, 3) });
    expect(() => draftOf([wallet('a')], []).apply(lopsided)).toThrow('sum to zero');
  });

  it('creates no money, and holds exactly what is in review, whatever the order of commands', () => {
    const terms = fc.record({
      sides: fc.constantFrom(['a', 'b'], ['b', 'a'], ['a', null], ['a', 'missing']),
      amountMinor: fc.bigInt({ min: 1n, max: 120n }),
    });
    const steps = fc.array(fc.tuple(fc.nat(7), fc.constantFrom('post', 'hold', 'release')), {
      minLength: 10,
      maxLength: 40,
    });
    const total = (items: { amountMinor: bigint }[]) =>
      items.reduce((sum, item) => sum + item.amountMinor, 0n);

    const holds = fc.property(
      fc.array(terms, { minLength: 8, maxLength: 8 }),
      steps,
      (transactions, taken) => {
        const wallets = [wallet('a'), wallet('b')];
        const draft = draftOf(wallets, []);
        for (const [index, action] of taken) {
          const {
            sides: [senderId, receiverId],
            amountMinor,
          } = transactions[index];
          draft.apply(command(action, { transactionId: String(index), senderId, receiverId, amountMinor }));
        }
        expect(total([...draft.entries, ...draft.systemEntries])).toBe(0n);
        for (const { id, balanceMinor, heldMinor } of wallets) {
          const held = [...draft.newPostings].filter(
            (each) => each.state === 'Held' && each.senderWalletId === id,
          );
          expect(balanceMinor).toBe(100n + total(draft.entries.filter(({ walletId }) => walletId === id)));
          expect(heldMinor).toBe(total(held));
          expect(heldMinor).toBeLessThanOrEqual(balanceMinor);
        }
      },
    );
    fc.assert(holds, { seed: 20_260_131, numRuns: 300 });
  });
});
