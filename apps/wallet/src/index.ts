export { type PostedTerms, ReconciliationService } from './reconciliation/reconciliation.service';
export { walletApp } from './wallet.module';
