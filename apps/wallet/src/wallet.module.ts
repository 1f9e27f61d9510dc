import { defineModule, WalletContract } from '@app/contracts';
import { outboxMigration } from '@app/platform';
import { AccountingController } from './accounting/accounting.controller';
import { BalancesService } from './accounting/balances.service';
import { JournalService } from './accounting/journal.service';
import { AccountController } from './accounts/account.controller';
import { AccountService } from './accounts/account.service';
import { BalanceWatcher } from './accounts/balance.watcher';
import { CheckpointWorker } from './accounts/checkpoint.worker';
import { CurrencyCheck } from './accounts/currency.check';
import { EntryController } from './entries/entry.controller';
import { EntryService } from './entries/entry.service';
import { InternalWalletController } from './internal-wallet.controller';
import { Ledger } from './ledger/ledger.service';
import { LegController } from './legs/leg.controller';
import { LegService } from './legs/leg.service';
import { ledger } from './migrations/0001-ledger.migration';
import { legs } from './migrations/0002-legs.migration';
import { finishLegs } from './migrations/0003-finish-legs.migration';
import { secondOfficer } from './migrations/0005-second-officer.migration';
import { entriesByTime } from './migrations/0006-entries-by-time.migration';
import { debts } from './migrations/0008-debts.migration';
import { ReconciliationController } from './reconciliation/reconciliation.controller';
import { ReconciliationService } from './reconciliation/reconciliation.service';
import { ReconciliationRuns } from './reconciliation/run.service';
import { ReconciliationWorker } from './reconciliation/run.worker';
import { RestrictionController } from './restrictions/restriction.controller';
import { RestrictionService } from './restrictions/restriction.service';
import { ENTRY_SEALS } from './seals/entry.seals';
import { SealController } from './seals/seal.controller';
import { WalletContractService } from './wallet-contract.service';
import { walletSettings } from './wallet.settings';
import { AdminWalletController } from './wallets/admin-wallet.controller';
import { WalletStatusService } from './wallets/wallet-status.service';
import { WalletController } from './wallets/wallet.controller';
import { WalletService } from './wallets/wallet.service';

export const walletApp = defineModule({
  name: 'wallet',
  settings: walletSettings,
  migrations: {
    '0001-ledger': ledger,
    '0002-legs': legs,
    '0003-finish-legs': finishLegs,
    '0004-outbox': outboxMigration('wallet'),
    '0005-second-officer': secondOfficer,
    '0006-entries-by-time': entriesByTime,
    '0007-one-version': 'drop function wallet.refuse_release cascade',
    '0008-debts': debts,
    '0009-own-locks': 'alter table wallet.restrictions add is_own_lock boolean not null default false',
  },
  auditArea: 'wallets',
  hasEvents: true,
  sealed: ENTRY_SEALS,
  controllers: [
    WalletController,
    AdminWalletController,
    RestrictionController,
    EntryController,
    LegController,
    AccountController,
    AccountingController,
    ReconciliationController,
    SealController,
    InternalWalletController,
  ],
  providers: [
    Ledger,
    WalletService,
    WalletStatusService,
    RestrictionService,
    EntryService,
    LegService,
    AccountService,
    BalancesService,
    JournalService,
    CheckpointWorker,
    CurrencyCheck,
    BalanceWatcher,
    ReconciliationService,
    ReconciliationRuns,
    ReconciliationWorker,
    { provide: WalletContract, useClass: WalletContractService },
  ],
  exports: [WalletContract],
});
