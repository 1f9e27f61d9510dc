import { Injectable } from '@nestjs/common';
import { CreationService } from '../../engine/creation/creation.service';
import { intentOf, sideOf } from '../../engine/creation/intent.rules';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder, refuseOwn } from '../../engine/customer.finder';
import { lockCorrections } from '../../engine/remainders/remainder.repository';
import { suspenseOf } from '../../engine/remainders/remainder.rules';
import { ReceiverNotFound } from '../../engine/transaction.errors';
import { TransactionFinder } from '../../engine/transaction.finder';
import type { Created } from '../../engine/views/transaction.answer';
import type { AssignmentDto } from './assignment.dto';
import { NotInSuspense } from './assignment.errors';
import { ASSIGNMENT } from './assignment.kind';

@Injectable()
export class AssignmentService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly transactions: TransactionFinder,
  ) {}

  async assign(
    requester: Requester,
    depositId: string,
    { customerNumber, reason, force: isForced = false }: AssignmentDto,
  ): Promise<Created> {
    const deposit = await this.transactions.get(depositId);
    refuseOwn(await this.customers.byCaller(requester.caller), deposit);
    const id = await this.customers.idOfOther(requester.caller, customerNumber);
    const sign = (deposit.divertedMinor ?? 0n) < 0n ? -1n : 1n;
    const money = { ...deposit, description: `Assignment of ${depositId}` };
    const intent = intentOf(requester, ASSIGNMENT, money, {
      account: 'Suspense',
      ...sideOf(sign > 0n ? 'Credit' : 'Debit', id, customerNumber),
      isForced,
      originalId: depositId,
      depositId,
      reason,
    });
    if (deposit.divertedMinor === null) return this.creation.replayOr(intent, new NotInSuspense());
    if (id === null) return this.creation.replayOr(intent, new ReceiverNotFound());

    return this.creation.start(requester, intent, {
      complete: async (db) => {
        const amountMinor = sign * suspenseOf(deposit, (await lockCorrections(db, deposit)).corrections);
        if (amountMinor <= 0n) throw new NotInSuspense();
        return { amountMinor, suspenseMinor: -sign * amountMinor };
      },
    });
  }
}
