// The package's root export. All of it is promised, and loading it must load no app: those take up the plugins.
export { z } from 'zod';
export {
  type Customer,
  Customers,
  definePluginModule as defineModule,
  Events,
  Kyc,
  type KycStatus,
  ModuleSettings,
  Payments,
  Store,
  type StoreTransaction,
  type Transaction,
  type WalletEvent,
} from '@app/contracts';
export { createZodDto, defineError, DomainError, Operation, type PluginModule, RawBody } from '@app/platform';
export { AllowAnonymous, Authorize, type Caller, CurrentUser, Policy, setting } from '@app/security';
export {
  defineRuleKind,
  type NamedPayment,
  type Payment,
  type RuleKind,
} from '../../fraud/src/kinds/kind.definition';
export { ruleFields } from '../../fraud/src/kinds/kind.fields';
export { type Config, defineConfig, definePlugin, type Plugin } from './config.definition';
