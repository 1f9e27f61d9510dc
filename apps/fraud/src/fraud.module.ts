import { Module } from '@nestjs/common';
import { ContractsModule, FraudContract } from '@app/contracts';
import { auditController, internalAuditController, type ServiceDefinition } from '@app/platform';
import { CheckService } from './checks/check.service';
import { DryRunController } from './checks/dry-run.controller';
import { DryRunService } from './checks/dry-run.service';
import { InternalFraudController } from './internal-fraud.controller';
import { rules } from './migrations/0001-rules.migration';
import { withdrawals } from './migrations/0002-withdrawals.migration';
import { finishWithdrawals } from './migrations/0003-finish-withdrawals.migration';
import { ActiveRules } from './rules/active-rules.cache';
import { RuleController } from './rules/rule.controller';
import { RuleService } from './rules/rule.service';

@Module({
  controllers: [
    RuleController,
    DryRunController,
    InternalFraudController,
    auditController('fraud'),
    internalAuditController('fraud'),
  ],
  providers: [ActiveRules, RuleService, DryRunService, { provide: FraudContract, useClass: CheckService }],
  exports: [FraudContract],
})
class FraudModule {}

export const fraudApp: ServiceDefinition = {
  name: 'fraud',
  migrations: {
    '0001-rules': rules,
    '0002-withdrawals': withdrawals,
    '0003-finish-withdrawals': finishWithdrawals,
    '0004-one-version': 'drop function fraud.refuse_release cascade',
  },
  module: (host) => ({
    module: FraudModule,
    global: true,
    imports: [ContractsModule.for('fraud', host)],
    providers: host.storageOf('fraud'),
  }),
};
