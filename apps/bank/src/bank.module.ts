import { defineModule } from '@app/contracts';
import { bank } from './migrations/0001-bank.migration';

export const bankApp = defineModule({
  name: 'bank',
  settings: bankSettings,
  migrations: { '0001-bank': bank },
  auditArea: 'bank',
  controllers: [TopUpController, BankAccountController, BankStatementController, AdapterStatementController, BankLineController, PayoutFileController, BankReportController],
  providers: [Reconciler, OrderSender, BookingWorker, AccountService, ImportService, StatementService, LineReader, LineService, PayoutFileService, ReportMaker, ReportService, ReportWatcher],
});
