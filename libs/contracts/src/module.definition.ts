import { Module, type ModuleMetadata, type Provider } from '@nestjs/common';
import {
  auditController,
  Host,
  internalAuditController,
  OutboxModule,
  RateLimitStorage,
  sealWorkers,
  type ServiceDefinition,
  SERVICES,
} from '@app/platform';
import { ContractsModule } from './contracts.module';

interface ModuleDefinition extends Omit<ServiceDefinition, 'module'>, Omit<ModuleMetadata, 'imports'> {
  /** Its audit trail is at `/admin/<auditArea>/audit`. */
  auditArea: string;
  /** It gets an `Outbox`, for which its schema needs `outboxMigration`. */
  hasEvents?: true;
  /** Further providers, which depend on where the other modules run. */
  providersFor?: (host: Host) => Provider[];
}

/** Gives a module its database, its audit trail, its seals, and the contracts of the modules that it calls. */
export function defineModule(definition: ModuleDefinition): ServiceDefinition {
  const { name, auditArea, hasEvents, controllers = [], providers = [], providersFor } = definition;
  // Nest tells modules apart by their class.
  @Module({})
  class DomainModule {}
  return {
    ...definition,
    module: (host) => ({
      module: DomainModule,
      global: true,
      imports: [
        ...(SERVICES[name].calls.length > 0 ? [ContractsModule.for(name, host)] : []),
        ...(hasEvents ? [OutboxModule.for(name, host)] : []),
      ],

      controllers: [
        ...controllers,
        auditController(auditArea),
        ...(name === 'customer' ? [] : [internalAuditController(name)]),
      ],
      providers: [
        ...host.storageOf(name),
        { provide: RateLimitStorage, useValue: new RateLimitStorage(host.security) },
        ...sealWorkers(definition, host),
        ...providers,
        ...(providersFor?.(host) ?? []),
      ],
      exports: definition.exports,
    }),
  };
}
