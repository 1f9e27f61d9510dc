import { HttpService } from '@nestjs/axios';
import type { FactoryProvider } from '@nestjs/common';
import { AuditClient, CustomerContract, defineModule } from '@app/contracts';
import { Host, outboxMigration } from '@app/platform';
import { CorrectionController } from './corrections/correction.controller';
import { CorrectionService } from './corrections/correction.service';
import { customerSettings, missingAddresses, whyMailIsUnfit } from './customer.settings';
import { AdminCustomerController } from './customers/admin-customer.controller';
import { ClosingService } from './customers/closing.service';
import { CustomerController } from './customers/customer.controller';
import { CustomerService } from './customers/customer.service';
import { AUDIT_TRAILS, ErasureService } from './customers/erasure.service';
import { ReopeningService } from './customers/reopening.service';
import { ExportController } from './export/export.controller';
import { ExportService } from './export/export.service';
import { CustomerHistoryController } from './history/history.controller';
import { CustomerHistory } from './history/history.service';
import { InternalCustomerController } from './internal-customer.controller';
import { LockController } from './locks/lock.controller';
import { LockService } from './locks/lock.service';
import { LoginCheckWorker } from './logins/login-check.worker';
import { LoginChecker } from './logins/login.checker';
import { LoginController } from './logins/login.controller';
import { LoginDirectory } from './logins/login.directory';
import { LoginService } from './logins/login.service';
import { ResetWorker } from './logins/reset.worker';
import { LinkController } from './mail/link.controller';
import { LinkWorker } from './mail/link.worker';
import { Mailer } from './mail/mailer';
import { customers } from './migrations/0001-customers.migration';
import { accounts } from './migrations/0003-accounts.migration';
import { finishAccounts } from './migrations/0004-finish-accounts.migration';
import { oneVersion } from './migrations/0005-one-version.migration';
import { history } from './migrations/0006-history.migration';
import { preferences } from './migrations/0007-preferences.migration';
import { nameSearch } from './migrations/0008-name-search.migration';
import { notices } from './migrations/0009-notices.migration';
import { FeedFollower } from './notices/feed.follower';
import { NoticeQueue } from './notices/notice.queue';
import { NoticeSender } from './notices/notice.sender';
import { LinkingService } from './registration/linking.service';
import { RegistrationController } from './registration/registration.controller';
import { RegistrationService } from './registration/registration.service';
import { ReservationService } from './registration/reservation.service';
import { UnfinishedWorkWorker } from './unfinished-work.worker';

const auditTrails = (host: Host): FactoryProvider => ({
  provide: AUDIT_TRAILS,
  inject: [HttpService],
  useFactory: (http: HttpService) =>
    host.enabled.map((name) =>
      host.hosts(name) ? host.auditOf(name) : new AuditClient(http, host.urlOf(name), name),
    ),
});

export const customerApp = defineModule({
  name: 'customer',
  settings: customerSettings,
  check: whyMailIsUnfit,
  checkProduction: missingAddresses,
  migrations: {
    '0001-customers': customers,
    '0002-outbox': outboxMigration('customer'),
    '0003-accounts': accounts,
    '0004-finish-accounts': finishAccounts,
    '0005-one-version': oneVersion,
    '0006-history': history,
    '0007-preferences': preferences,
    '0008-name-search': nameSearch,
    '0009-notices': notices,
  },
  auditArea: 'customers',
  hasEvents: true,
  controllers: [
    RegistrationController,
    LinkController,
    LoginController,
    CustomerController,
    LockController,
    CorrectionController,
    ExportController,
    AdminCustomerController,
    CustomerHistoryController,
    InternalCustomerController,
  ],
  providers: [
    LoginDirectory,
    LoginChecker,
    LoginCheckWorker,
    LoginService,
    ResetWorker,
    Mailer,
    LinkWorker,
    NoticeQueue,
    NoticeSender,
    FeedFollower,
    LockService,
    ReservationService,
    RegistrationService,
    LinkingService,
    CustomerService,
    CorrectionService,
    ExportService,
    ClosingService,
    ReopeningService,
    ErasureService,
    CustomerHistory,
    UnfinishedWorkWorker,
    { provide: CustomerContract, useExisting: CustomerService },
  ],
  exports: [CustomerContract],
  providersFor: (host) => [auditTrails(host)],
});
