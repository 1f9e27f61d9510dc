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
  FraudContract,
  type Judgement,
  TransactionIdsDto,
  type TransferCheck,
  TransferChecksDto,
  VERDICTS,
} from './fraud.contract';
export {
  ClosingDto,
  type Owner,
  OwnerDto,
  type PostingCommand,
  PostingCommandsDto,
  type PostingOutcome,
  type PostingState,
  type Refusal,
  type RefusalCode,
  WalletContract,
} from './wallet.contract';
