export { servingBatches } from './batch.schema';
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
export * from './objects/payment-request.fields';
export * from './objects/transaction.fields';
export * from './objects/wallet.fields';
export { OutboxClient } from './outbox.client';
export {
  faultOf,
  fromTwoSided,
  hasTwoSides,
  isTwoSided,
  type Leg,
  type PostingCommand,
  SYSTEM_ACCOUNTS,
  type SystemAccount,
} from './posting.schema';
export {
  ClosingDto,
  type Owner,
  OwnerDto,
  PostingCommandsDto,
  type PostingOutcome,
  type PostingState,
  type Refusal,
  type RefusalCode,
  TwoSidedCommandsDto,
  WalletContract,
  WalletKeyDto,
} from './wallet.contract';
