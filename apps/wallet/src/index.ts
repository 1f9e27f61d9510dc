export { type PostedTerms, ReconciliationService } from './reconciliation/reconciliation.service';
export { type EnteredLabels, enteredLabels } from './reconciliation/label.reader';
export { walletApp } from './wallet.module';
