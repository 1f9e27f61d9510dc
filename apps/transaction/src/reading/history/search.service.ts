import { Injectable, type StreamableFile } from '@nestjs/common';
import {
  AuditTrail,
  type Cell,
  exportFile,
  type FileFormat,
  type FileLayout,
  NO_SUBJECT,
  toPage,
} from '@app/platform';
import {
  type StaffRecord,
  type StaffTransactionDto,
  type StaffTransactionPageDto,
  toStaffTransaction,
} from '../../engine/views/transaction.dto';
import type { ExportQuery, SearchQuery } from './history.dto';
import { HistoryService } from './history.service';

export const EXPORT_LAYOUT: FileLayout<StaffTransactionDto> = {
  id: 'plain',
  type: 'plain',
  status: 'plain',
  senderCustomerNumber: 'plain',
  receiverCustomerNumber: 'text',
  amount: 'amount',
  currency: 'plain',
  description: 'text',
  reference: 'text',
  originalTransactionId: 'plain',
  failureCode: 'plain',
  createdAt: 'plain',
  completedAt: 'plain',
  reversedAmount: 'amount',
  source: 'text',
  suspenseReason: 'plain',
  suspenseAmount: 'amount',
  ruleId: 'plain',
  failureCause: 'plain',
  ipAddress: 'text',
  reason: 'text',
  force: 'plain',
  needsSecondApproval: 'plain',
  createdBy: 'text',
  decision: 'plain',
  decidedAt: 'plain',
  decidedBy: 'text',
  decisionReason: 'text',
  fee: 'amount',
  destination: 'text',
  paymentRequestId: 'plain',
  claimedBy: 'text',
  feeRefunded: 'plain',
  account: 'plain',
  failureReason: 'text',
  toAccount: 'plain',
  bankLineId: 'plain',
  bankReference: 'text',
  payerName: 'text',
  payerAccount: 'text',
  payoutAccount: 'text',
  payoutFileId: 'plain',
  failureRequest: 'text',
  toAmount: 'amount',
  toCurrency: 'plain',
  rate: 'plain',
};

/** A cell holds no object. A payout's IBAN is its `destination`. */
function toExported(row: StaffRecord): Record<keyof StaffTransactionDto, Cell> {
  const item = toStaffTransaction(row);
  return Object.assign(item as Omit<StaffTransactionDto, 'payoutAccount' | 'failureRequest'>, {
    payoutAccount: item.payoutAccount?.name ?? null,
    failureRequest: item.failureRequest?.failureReason ?? null,
  });
}

/** The staff's search, as pages or as one file. */
@Injectable()
export class SearchService {
  constructor(
    private readonly history: HistoryService,
    private readonly audit: AuditTrail,
  ) {}

  async page(query: SearchQuery): Promise<StaffTransactionPageDto> {
    return toPage(await this.history.search(query), query, toStaffTransaction);
  }

  async export(query: ExportQuery, format?: FileFormat): Promise<StreamableFile> {
    const filters = Object.assign({}, query, { format: undefined, limit: undefined, cursor: undefined });
    await this.audit.recordAlone({ action: 'transaction.export', subjectId: NO_SUBJECT, after: filters });
    const read = (limit: number, last?: StaffRecord): Promise<StaffRecord[]> =>
      this.history.search(Object.assign({}, query, { limit, cursor: last?.id }));
    return exportFile({ name: 'transactions', format }, EXPORT_LAYOUT, read, toExported);
  }
}
