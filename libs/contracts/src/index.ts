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
