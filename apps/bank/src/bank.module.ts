import { defineModule } from '@app/contracts';
import { BankAccountController } from './accounts/account.controller';
import { AccountService } from './accounts/account.service';
import { bankSettings } from './bank.settings';
import { AdapterStatementController, BankStatementController } from './imports/import.controller';
import { ImportService } from './imports/import.service';
import { StatementService } from './imports/statement.service';
import { BookingWorker } from './lines/booking.worker';
import { BankLineController } from './lines/line.controller';
import { LineReader } from './lines/line.reader';
import { LineService } from './lines/line.service';
import { OrderSender } from './lines/order.sender';
import { bank } from './migrations/0001-bank.migration';
import { Reconciler } from './movements/reconciler';
import { PayoutFileController } from './payouts/payout-file.controller';
import { PayoutFileService } from './payouts/payout-file.service';
import { BankReportController } from './reports/report.controller';
import { ReportMaker } from './reports/report.maker';
import { ReportService } from './reports/report.service';
import { ReportWatcher } from './reports/report.watcher';
import { TopUpController } from './top-ups/top-up.controller';

export const bankApp = defineModule({
  name: 'bank',
  settings: bankSettings,
  migrations: { '0001-bank': bank },
  auditArea: 'bank',
  controllers: [
    TopUpController,
    BankAccountController,
    BankStatementController,
    AdapterStatementController,
    BankLineController,
    PayoutFileController,
    BankReportController,
  ],
  providers: [
    Reconciler,
    OrderSender,
    BookingWorker,
    AccountService,
    ImportService,
    StatementService,
    LineReader,
    LineService,
    PayoutFileService,
    ReportMaker,
    ReportService,
    ReportWatcher,
  ],
});
