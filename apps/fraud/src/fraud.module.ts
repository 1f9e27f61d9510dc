import { defineModule, FraudContract } from '@app/contracts';
import { CheckService } from './checks/check.service';
import { DryRunController } from './checks/dry-run.controller';
import { DryRunService } from './checks/dry-run.service';
import { OutsideAsker } from './checks/outside.asker';
import { InternalFraudController } from './internal-fraud.controller';
import { RuleKindController } from './kinds/kind.controller';
import { rules } from './migrations/0001-rules.migration';
import { withdrawals } from './migrations/0002-withdrawals.migration';
import { finishWithdrawals } from './migrations/0003-finish-withdrawals.migration';
import { checkTypes } from './migrations/0005-check-types.migration';
import { ActiveRules } from './rules/active-rules.cache';
import { RuleController } from './rules/rule.controller';
import { RuleService } from './rules/rule.service';

export const fraudApp = defineModule({
  name: 'fraud',
  migrations: {
    '0001-rules': rules,
    '0002-withdrawals': withdrawals,
    '0003-finish-withdrawals': finishWithdrawals,
    '0004-one-version': 'drop function fraud.refuse_release cascade',
    '0005-check-types': checkTypes,
  },
  auditArea: 'fraud',
  controllers: [RuleController, RuleKindController, DryRunController, InternalFraudController],
  providers: [
    ActiveRules,
    OutsideAsker,
    RuleService,
    DryRunService,
    { provide: FraudContract, useClass: CheckService },
  ],
  exports: [FraudContract],
});
