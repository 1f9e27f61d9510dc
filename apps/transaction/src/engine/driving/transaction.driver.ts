import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { Counter } from 'prom-client';
import { type CustomerSummary, type PostingCommand, WalletContract } from '@app/contracts';
import { Batcher, describeFailure, traced } from '@app/platform';
import { runInContext } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { LimitService } from '../limits/limit.service';
import { TransactionFinder } from '../transaction.finder';
import { kindOf } from '../transaction.kinds';
import type { Outcome, TransactionRecord, TransactionRow } from '../transaction.tables';
import { FailureReporter } from './failure.reporter';
import { OutcomeRepository } from './outcome.repository';
import { declined, latestMoveOf, outcomeOf, postingCommand } from './outcome.rules';
import { PaymentJudge } from './payment.judge';

const WORKER_WAITS_MS = 1_000;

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

  private readonly postings = new Batcher('post', (commands: PostingCommand[]) =>
    this.wallets.post(commands),
  );

  constructor(
    private readonly outcomes: OutcomeRepository,
    private readonly failures: FailureReporter,
    private readonly customers: CustomerFinder,
    private readonly transactions: TransactionFinder,
    private readonly judge: PaymentJudge,
    private readonly limits: LimitService,
    private readonly wallets: WalletContract,
  ) {}

  /** Never rejects. An error or a time-out says nothing about the money, so the transaction stays `Pending`. */
  drive(transaction: TransactionRecord, sender?: CustomerSummary): Promise<TransactionRecord> {
    const { id, type, status } = transaction;
    if (status !== 'Pending') return Promise.resolve(transaction);
    const attributes = { 'wallet.transaction.id': id, 'wallet.transaction.type': type };
    return traced('drive', { attributes }, () => this.driveOnce(transaction, sender));
  }

  private async driveOnce(
    transaction: TransactionRecord,
    sender?: CustomerSummary,
  ): Promise<TransactionRecord> {
    const { id, type } = transaction;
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

  /** For a worker, which must not keep other transactions waiting while a rule's outside service hangs. The slow ones go on behind it. */
  async driveAll(transactions: TransactionRecord[]): Promise<void> {
    const driven = transactions.map((row) =>
      runInContext({ requestId: row.id }, () =>
        traced('recover', {}, () => this.drive(row), row.trace ?? undefined),
      ),
    );
    await Promise.race([Promise.all(driven), sleep(WORKER_WAITS_MS, undefined, { ref: false })]);
  }

  private async reachOutcome(transaction: TransactionRow, sender?: CustomerSummary): Promise<Outcome> {
    const { id, receiverCustomerNumber, senderCustomerNumber } = transaction;
    const { judgedAs, waitsForBank, isCapped, legs: legsOf } = kindOf(transaction);
    const legs = legsOf(transaction);
    const move = latestMoveOf(transaction);
    let action = move?.action ?? (waitsForBank ? 'commit' : 'post');
    if (!move && transaction.needsApproval) action = 'hold';

    // Giving money back must work while the other modules are down.
    const goesAhead = action === 'post' || action === 'hold';
    const credit = goesAhead
      ? legs.find(({ customerId, amountMinor }) => customerId && amountMinor > 0n)
      : undefined;
    const isDeposit = judgedAs === 'Deposit';
    const hasCap = credit && isCapped && (await this.limits.existIn(credit.currency));
    // Read afresh, since the KYC status may have changed.
    const receiver =
      hasCap || (credit && isDeposit)
        ? await this.customerOf(receiverCustomerNumber ?? senderCustomerNumber)
        : undefined;

    // An officer approves a deposit's amount, which lifts no rule.
    const judged = isDeposit
      ? receiver
      : judgedAs && !move && (sender ?? (await this.customerOf(senderCustomerNumber)));
    const { verdict, ruleId } =
      judgedAs && judged
        ? await this.judge.judge(transaction, judgedAs, judged)
        : { verdict: 'Approve', ruleId: transaction.ruleId };
    if (verdict === 'Decline' && !isDeposit) return declined(ruleId);
    // Only an explicit approval moves money. A deposit's is at the bank already, and so is treated as a frozen wallet would treat it.
    if (verdict !== 'Approve' && !isDeposit) action = 'hold';
    if (credit && receiver) {
      credit.maxBalanceMinor = await this.limits.capOf(receiver.kycStatus, credit.currency);
      credit.isDeclined = isDeposit && verdict !== 'Approve';
    }
    const posting = await this.postings.submit(postingCommand(transaction, action, legs));
    const outcome = outcomeOf(transaction, posting, ruleId);
    // Before the outcome is stored, so that a crash in between repeats it.
    if (judgedAs && (outcome.status === 'Failed' || (judged && outcome.suspenseReason !== null)))
      await ((move?.failure ?? isDeposit) ? this.failures.nowOrLater(id) : this.failures.now(id));
    return outcome;
  }

  private async customerOf(customerNumber: string | null): Promise<CustomerSummary> {
    const customer = await this.customers.byNumber(customerNumber ?? '');
    if (!customer) throw new Error('The customer module does not know one of its parties');
    return customer;
  }
}
