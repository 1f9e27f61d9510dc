import { Injectable, Logger } from '@nestjs/common';
import { Counter } from 'prom-client';
import {
  type CheckedType,
  type CustomerSummary,
  FraudContract,
  type PostingCommand,
  type TransferCheck,
  WalletContract,
} from '@app/contracts';
import { Batcher, describeFailure } from '@app/platform';
import { CustomerFinder } from '../customer.finder';
import { TransactionFinder } from '../transaction.finder';
import { kindOf } from '../transaction.kinds';
import type { Outcome, TransactionRecord, TransactionRow } from '../transaction.tables';
import { FailureReporter } from './failure.reporter';
import { OutcomeRepository } from './outcome.repository';
import { declined, latestMoveOf, outcomeOf, postingCommand } from './outcome.rules';

const outcomesTotal = new Counter({
  name: 'wallet_transactions_total',
  help: 'Transactions that completed, failed, or began to wait for an officer or a bank.',
  labelNames: ['type', 'status', 'failure_code'],
});

/**
 * Takes a stored transaction as far as it can go: verdict, posting, outcome. Every step is keyed by the
 * transaction's id and gives its first answer again, so any number of drivers may work on one at once.
 */
@Injectable()
export class TransactionDriver {
  private readonly logger = new Logger(TransactionDriver.name);
  private readonly checks = new Batcher((transfers: TransferCheck[]) => this.fraud.check(transfers));
  private readonly postings = new Batcher((commands: PostingCommand[]) => this.wallets.post(commands));

  constructor(
    private readonly outcomes: OutcomeRepository,
    private readonly failures: FailureReporter,
    private readonly customers: CustomerFinder,
    private readonly transactions: TransactionFinder,
    private readonly fraud: FraudContract,
    private readonly wallets: WalletContract,
  ) {}

  /** Never rejects. An error or a time-out says nothing about the money, so the transaction stays `Pending`. */
  async drive(transaction: TransactionRecord, sender?: CustomerSummary): Promise<TransactionRecord> {
    const { id, type } = transaction;
    if (transaction.status !== 'Pending') return transaction;
    try {
      const outcome = await this.reachOutcome(transaction, sender);
      const reached = Object.assign({ ...transaction }, outcome);
      if (!(await this.outcomes.store(reached))) return await this.transactions.get(id);
      outcomesTotal.inc({ type, status: outcome.status, failure_code: outcome.failureCode ?? '' });
      return reached;
    } catch (error) {
      this.logger.warn(`Transaction ${id} stays Pending: ${describeFailure(error)}`);
      return transaction;
    }
  }

  private async reachOutcome(transaction: TransactionRow, sender?: CustomerSummary): Promise<Outcome> {
    let { ruleId } = transaction;
    const { judgedAs, waitsForBank } = kindOf(transaction);
    const move = latestMoveOf(transaction);
    let action = move?.action ?? (waitsForBank ? 'commit' : 'post');
    if (!move && transaction.needsApproval) action = 'hold';
    if (!move && judgedAs) {
      const judgement = await this.checks.submit(
        checkOf(transaction, judgedAs, sender ?? (await this.senderOf(transaction))),
      );
      ruleId = judgement.ruleId;
      if (judgement.verdict === 'Decline') return declined(ruleId);
      // Only an explicit approval moves money.
      if (judgement.verdict !== 'Approve') action = 'hold';
    }
    const posting = await this.postings.submit(postingCommand(transaction, action));
    const outcome = outcomeOf(transaction, posting, ruleId);
    // Before the outcome is stored, so that a crash in between repeats it.
    if (judgedAs && outcome.status === 'Failed')
      await (move?.failure ? this.failures.nowOrLater(transaction.id) : this.failures.now(transaction.id));
    return outcome;
  }

  private async senderOf({ senderCustomerNumber }: TransactionRow): Promise<CustomerSummary> {
    const sender = await this.customers.byNumber(senderCustomerNumber ?? '');
    if (!sender) throw new Error('The customer module does not know the sender');
    return sender;
  }
}

function checkOf(
  transfer: TransactionRow,
  type: CheckedType,
  { id, kycStatus, createdAtMs }: CustomerSummary,
): TransferCheck {
  const sender = { id, kycStatus, createdAtMs };
  const { id: transactionId, amountMinor, currency, ipAddress, createdAt } = transfer;
  return { type, transactionId, sender, amountMinor, currency, ipAddress, atMs: createdAt.getTime() };
}
