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
export { OutboxClient } from './outbox.client';
export type { OwnPage } from './own-list.schema';
export {
  faultOf,
  type Leg,
  type PostingCommand,
  SYSTEM_ACCOUNTS,
  type SystemAccount,
} from './posting.schema';
export { CustomerNumberDto, TransactionContract, TransactionListDto } from './transaction.contract';
export {
  ClosingDto,
  type Leaving,
  type NewRestriction,
  NewRestrictionDto,
  type Owner,
  OwnerDto,
  POSTING_STATES,
  PostingCommandsDto,
  type PostingOutcome,
  type PostingState,
  type Refusal,
  type RefusalCode,
  WalletContract,
  WalletKeyDto,
  WalletListDto,
} from './wallet.contract';
