import { Injectable } from '@nestjs/common';
import { CreationService } from '../creation/creation.service';
import { intentOf, sideOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder, refuseOwn } from '../customer.finder';
import { HistoryService } from '../history/history.service';
import { lockRelatives } from '../remainders/remainder.repository';
import { suspenseOf } from '../remainders/remainder.rules';
import type { Created } from '../transaction.answer';
import { ReceiverNotFound } from '../transaction.errors';
import type { AssignmentDto } from './assignment.dto';
import { NotInSuspense } from './assignment.errors';
import { ASSIGNMENT } from './assignment.kind';

@Injectable()
export class AssignmentService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly history: HistoryService,
  ) {}

  async assign(
    requester: Requester,
    depositId: string,
    { customerNumber, reason, force: isForced = false }: AssignmentDto,
  ): Promise<Created> {
    const deposit = await this.history.get(depositId);
    refuseOwn(await this.customers.byCaller(requester.caller), deposit);
    const id = await this.customers.idOfOther(requester.caller, customerNumber);
    const sign = (deposit.parkedMinor ?? 0n) < 0n ? -1n : 1n;
    const money = { ...deposit, description: `Assignment of ${depositId}` };
    const intent = intentOf(requester, ASSIGNMENT, money, {
      account: 'Suspense',
      ...sideOf(sign > 0n ? 'Credit' : 'Debit', id, customerNumber),
      isForced,
      originalId: depositId,
      depositId,
      reason,
    });
    if (deposit.parkedMinor === null) return this.creation.replayOr(intent, new NotInSuspense());
    if (id === null) return this.creation.replayOr(intent, new ReceiverNotFound());

    return this.creation.startMovement(requester, intent, {
      complete: async (db) => {
        const amountMinor = sign * suspenseOf(deposit, (await lockRelatives(db, deposit)).relatives);
        if (amountMinor <= 0n) throw new NotInSuspense();
        return { amountMinor, suspenseMinor: -sign * amountMinor };
      },
    });
  }
}
