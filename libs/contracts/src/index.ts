export { AuditClient } from './audit.client';
export { ContractsModule } from './contracts.module';
export {
  CustomerContract,
  type CustomerKey,
  CustomerKeysDto,
  type CustomerSummary,
  identityId,
  KYC_STATUSES,
  type KycStatus,
} from './customer.contract';
export { EVENT_SUBJECTS, EVENT_TYPES, type EventOf, type EventType } from './event.schema';
export {
  CHECKED_TYPES,
  type CheckedType,
  FraudContract,
  type Judgement,
  TransactionIdsDto,
  type TransferCheck,
  TransferChecksDto,
  VERDICTS,
} from './fraud.contract';
export * from './objects/customer.fields';
export * from './objects/entry.fields';
export * from './objects/payment-request.fields';
export * from './objects/transaction.fields';
export * from './objects/wallet.fields';
export { inNameOf } from './on-behalf.schema';
export { OutboxClient } from './outbox.client';
export type { OwnPage } from './own-list.schema';
export {
  faultOf,
  type Leg,
  type PostingCommand,
  SYSTEM_ACCOUNTS,
  type SystemAccount,
} from './posting.schema';
export {
  CustomerNumberDto,
  type Leaver,
  LeaverDto,
  TransactionContract,
  TransactionListDto,
} from './transaction.contract';
export {
  ClosingDto,
  CustomerIdsDto,
  type Leaving,
  type NewRestriction,
  NewRestrictionDto,
  obstacleOf,
  type Owner,
  OwnerDto,
  POSTING_STATES,
  PostingCommandsDto,
  type PostingOutcome,
  type PostingState,
  type Refusal,
  type RefusalCode,
  type Standing,
  WalletContract,
  WalletListDto,
} from './wallet.contract';
