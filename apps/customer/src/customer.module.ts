import { Module } from '@nestjs/common';
import { ContractsModule, CustomerContract } from '@app/contracts';
import { auditController, outboxMigration, OutboxModule, type ServiceDefinition } from '@app/platform';
import { AdminCustomerController } from './customers/admin-customer.controller';
import { ClosingService } from './customers/closing.service';
import { CustomerController } from './customers/customer.controller';
import { CustomerService } from './customers/customer.service';
import { InternalCustomerController } from './internal-customer.controller';
import { LoginDirectory } from './logins/login.directory';
import { customers } from './migrations/0001-customers.migration';
import { RegistrationController } from './registration/registration.controller';
import { RegistrationService } from './registration/registration.service';
import { UnfinishedWorkWorker } from './unfinished-work.worker';

@Module({
  controllers: [
    RegistrationController,
    CustomerController,
    AdminCustomerController,
    InternalCustomerController,
    auditController('customers'),
  ],
  providers: [
    LoginDirectory,
    RegistrationService,
    CustomerService,
    ClosingService,
    UnfinishedWorkWorker,
    { provide: CustomerContract, useExisting: CustomerService },
  ],
  exports: [CustomerContract],
})
class CustomerModule {}

export const customerApp: ServiceDefinition = {
  name: 'customer',
  migrations: { '0001-customers': customers, '0002-outbox': outboxMigration('customer') },
  module: (host) => ({
    module: CustomerModule,
    global: true,
    imports: [ContractsModule.for('customer', host), OutboxModule.for('customer', host)],
    providers: host.storageOf('customer'),
  }),
};
