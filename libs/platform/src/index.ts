export { auditController, internalAuditController } from './audit/audit.controller';
export { type AuditContract, AuditTrail, NO_SUBJECT } from './audit/audit.trail';
export { Batcher, BUSY, MAX_BATCH_SIZE, type OrBusy } from './batcher';
export { Database } from './database/database';
export { columnsOf, isoOf, type Listed } from './database/listed.row';
export { LockDodger } from './database/lock.dodger';
export type { IndexedMigration } from './database/migrator';
export { holdLock } from './database/named.lock';
export type { Statement } from './database/round.trip';
export { RowShape } from './database/row.shape';
export {
  createdWithin,
  idBoundsOf,
  newestFirst,
  newIdentity,
  pageInOrder,
  unguessableIdentity,
} from './database/time-ordered.id';
export * from './errors/common.errors';
export { defineError, DomainError, type ErrorClass } from './errors/domain.error';
export { describeFailure } from './errors/failure.describer';
export type { Share } from './http/admission';
export { MAX_BODY_BYTES, readBody } from './http/body.parser';
export {
  AcceptedFormat,
  csvFile,
  type CsvLayout,
  csvOperations,
  type Format,
  formatField,
} from './http/csv.file';
export { exchangeOf, REQUEST_ID_HEADER, SHARED_REQUEST_IDS_HEADER } from './http/exchange.tracker';
export { listen } from './http/listener';
export { sendProblem } from './http/problem.filter';
export { RateLimitStorage, WINDOW_MS } from './http/rate-limit.storage';
export { type AddressRange, canonicalAddress, isInRanges, parseRange } from './input/client.address';
export { emailSpellings } from './input/email.rules';
export {
  field,
  IdParam,
  isCustomerNumber,
  issue,
  NO_CUSTOMER_NUMBER,
  ReasonDto,
  toMinor,
  withoutSeparators,
} from './input/input.fields';
export { parseInput } from './input/input.pipe';
export { cursorAfter, largestPage, type Page, pageFields, pageOf, toPage } from './input/paging';
export { keptFor } from './kept-for';
export { HealthDto, HealthModule, type ReadinessChecks } from './monitoring/health.module';
export { ModuleNeeds } from './monitoring/module.needs';
export { buildOpenApi } from './openapi/openapi.builder';
export { Operation, type OperationOptions } from './openapi/operation.decorator';
export { shown } from './openapi/shown.fields';
export { MOST_TAKEN, type NewEvent, Outbox, type OutboxContract, type TakenEvents } from './outbox/outbox';
export { outboxMigration } from './outbox/outbox.migration';
export { OutboxModule } from './outbox/outbox.module';
export { PeriodicWorker } from './periodic.worker';
export type {
  AppDefinition,
  GatewayDefinition,
  LocalServices,
  ServiceDefinition,
} from './process/app.definition';
export { migrateServices, openDatabase, requireMigrated } from './process/databases.opener';
export { Host } from './process/host';
export { createHttpApplication } from './process/http.application';
export { runMain } from './process/main.runner';
export {
  addressRanges,
  type ProcessSettings,
  type SettingsOf,
  settingsSchema,
} from './process/process.settings';
export { startProcess } from './process/process.starter';
export { outsideProduction, serve } from './process/serve.command';
export { lacking, type LoadOptions, loadSettings } from './process/settings.loader';
export {
  BACK_CHANNEL_PATH,
  DEFAULT_GATEWAY_PORT,
  DEFAULT_PRIVATE_PORT,
  isEnabled,
  needsClient,
  ownKey,
  SERVICE_NAMES,
  type ServiceName,
  SERVICES,
  vaultNameOf,
  WEB_APP_NAMES,
  type WebAppName,
} from './service.table';
export { isLoopback, smtpServerOf } from './smtp.rules';
export { Teardown } from './teardown';
