export { AuditClient } from './audit.client';
export * from './bank-account.fields';
export * from './banking.contract';
export { defineModule } from './module.definition';
export * from './customer.contract';
export { EVENT_SUBJECTS, EVENT_TYPES, type EventOf, type EventType } from './event.schema';
export * from './fraud.contract';
export * from './objects/customer.fields';
export * from './objects/entry.fields';
export * from './objects/payment-request.fields';
export * from './objects/transaction.fields';
export * from './objects/wallet.fields';
export { currentPerson, inNameOf, type Person } from './on-behalf.schema';
export { OutboxClient } from './outbox.client';
export type { OwnPage } from './own-list.schema';
export * from './posting.schema';
export * from './transaction.contract';
export * from './wallet.contract';
export {
  type Customer,
  Customers,
  Events,
  Kyc,
  Payments,
  type Transaction,
  type WalletEvent,
} from './plugins/plugin.clients';
export { definePluginModule, ModuleSettings } from './plugins/plugin.definition';
export { Store, type StoreTransaction } from './plugins/plugin.store';
