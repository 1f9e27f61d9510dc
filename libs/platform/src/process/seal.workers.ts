import type { Provider } from '@nestjs/common';
import { Database } from '../database/database';
import { BlockWorker, type SealTables } from '../seals/block.worker';
import { OldRowsPermit } from '../seals/old-rows.permit';
import { OldRowsWorker } from '../seals/old-rows.worker';
import { auditSource, type SealSource } from '../seals/seal.source';
import { Sealer } from '../seals/sealer';
import type { ServiceDefinition } from './app.definition';
import { withOwnConnection } from './databases.opener';
import type { Host } from './host';

export function sealSourcesOf({ name, sealed }: Pick<ServiceDefinition, 'name' | 'sealed'>): SealSource[] {
  return [...(sealed ? [sealed] : []), auditSource(name)];
}

/** A module's two workers. The heads of the one that has sealed rows of its own, which is the ledger, are events too. */
export function sealWorkers(service: Pick<ServiceDefinition, 'name' | 'sealed'>, host: Host): Provider[] {
  const { name, sealed } = service;
  const outbox = host.outboxOf(name);
  return [
    {
      provide: BlockWorker,
      inject: [Database, Sealer],
      useFactory: (db: Database<SealTables>, sealer: Sealer) =>
        new BlockWorker(
          db,
          sealer,
          sealed &&
            ((transaction, data) => outbox.add(transaction, { type: 'ledger.sealed', parties: [], data })),
        ),
    },
    {
      provide: OldRowsWorker,
      inject: [Sealer],
      useFactory: (sealer: Sealer) =>
        new OldRowsWorker(
          sealer,
          sealSourcesOf(service),
          new OldRowsPermit(sealer, host.security.redis),
          (work) => withOwnConnection(name, host.settings, work),
        ),
    },
  ];
}
