import { defineKind } from '../transaction.kinds';
import type { TransactionRow } from '../transaction.tables';
import { outcomeOf, postingCommand } from './outcome.rules';

const { name: kind } = defineKind({ name: 'Plain', type: 'Transfer', legs: () => [], terms: [] });
const FROM_CUSTOMER = {
  kind,
  type: 'Transfer',
  senderId: 'a customer',
  decision: null,
  payoutResult: null,
} as TransactionRow;
const FROM_SYSTEM = {
  kind,
  type: 'Deposit',
  senderId: null,
  decision: null,
  payoutResult: null,
} as TransactionRow;

describe("a transaction's outcome", () => {
  it.each([
    ['Posted', { status: 'Completed', failureCode: null, completedAt: expect.any(Date) }],
    ['Held', { status: 'InReview', failureCode: null, completedAt: null }],
    ['Committed', { status: 'Processing', failureCode: null, completedAt: null }],
    ['Released', { status: 'Failed', failureCode: 'fraud_declined', completedAt: null }],
  ] as const)('follows from a posting that is %s, and keeps the rule', (state, expected) => {
    expect(outcomeOf(FROM_CUSTOMER, { state, refusal: null }, 'rule')).toEqual({
      ...expected,
      failureCause: null,
      suspenseReason: null,
      divertedMinor: null,
      ruleId: 'rule',
    });
  });

  it.each([
    [FROM_CUSTOMER, 'sender', 'wallet_frozen', null],
    [FROM_CUSTOMER, 'receiver', 'receiver_unavailable', 'wallet_frozen'],
    [FROM_SYSTEM, 'receiver', 'wallet_frozen', null],
  ] as const)('from %j with a frozen %s is %s', (transaction, side, failureCode, failureCause) => {
    const outcome = outcomeOf(
      transaction,
      { state: 'Refused', refusal: { code: 'wallet_frozen', side } },
      null,
    );

    expect(outcome).toMatchObject({ status: 'Failed', failureCode, failureCause });
  });
});

describe("an entry's description", () => {
  it.each([
    ['Salary', 'bank-1', 'Salary'],
    [null, 'bank-1', 'Deposit bank-1'],
    [null, null, null],
  ])('for the description %s and the reference %s is %s', (description, reference, expected) => {
    const transaction = {
      kind,
      type: 'Deposit',
      amountMinor: 1n,
      payoutReference: null,
      description,
      reference,
    } as TransactionRow;

    expect(postingCommand(transaction, 'post').description).toBe(expected);
  });
});
