import { Body, Controller, type DynamicModule, HttpCode, Module, Post, type Type } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Gauge } from 'prom-client';
import { z } from 'zod';
import { Authorize, Policy } from '@app/security';
import { Unavailable } from '../errors/common.errors';
import { Polled } from '../http/exchange.tracker';
import { createZodDto } from '../input/dto.factory';
import { PeriodicWorker } from '../periodic.worker';
import { PLUGINS } from '../plugin.list';
import { type ServiceName, SERVICES } from '../service.table';
import { MOST_TAKEN, Outbox, type TakenEvents } from './outbox';

const lag = new Gauge({
  name: 'wallet_outbox_lag_seconds',
  help: "How long a module's oldest event has waited for the events module; 0 if there is none.",
  labelNames: ['module'],
});

class KeysDto extends createZodDto(
  z.object({ keys: z.array(z.string().regex(/^\d{1,18}$/)).max(MOST_TAKEN) }),
) {}

/** Measures an outbox's lag. It runs in the module that writes the events, so it also sees the events module being down. */
class OutboxWatcher extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(
    private readonly module: ServiceName,
    private readonly outbox: Outbox,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    lag.set({ module: this.module }, await this.outbox.lagSeconds());
    return false;
  }
}

function outboxController(name: ServiceName): Type {
  @Controller(`api/v1/internal/${SERVICES[name].prefixes[0]}/outbox`)
  @ApiExcludeController()
  @Authorize(Policy.ServiceToService, { clients: ['events-client'] })
  class OutboxController {
    constructor(private readonly outbox: Outbox) {}

    @Post('take')
    @Polled()
    @HttpCode(200)
    take(): Promise<TakenEvents> {
      // An empty answer would hide that this process writes none.
      if (!this.outbox.isOn)
        throw new Unavailable({ detail: `Events__Enabled is not true for the ${name} module.` });
      return this.outbox.take();
    }

    @Post('drop')
    @Polled()
    @HttpCode(204)
    drop(@Body() { keys }: KeysDto): Promise<void> {
      return this.outbox.drop(keys);
    }
  }
  return OutboxController;
}

/** Gives a module its `Outbox`, and serves that to the events module. Its schema needs `outboxMigration`. */
@Module({})
export class OutboxModule {
  static for(name: ServiceName, host: { outboxOf(name: ServiceName): Outbox }): DynamicModule {
    const outbox = host.outboxOf(name);
    // Events that are never written cannot be made up for.
    const listener = PLUGINS.find(({ onEvent }) => onEvent);
    if (listener && !outbox.isOn)
      throw new Error(
        `The plugin ${listener.name} has onEvent, so Events__Enabled must be true for the ${name} module.`,
      );
    return {
      module: OutboxModule,
      controllers: [outboxController(name)],
      providers: [
        { provide: Outbox, useValue: outbox },
        ...(outbox.isOn ? [{ provide: OutboxWatcher, useValue: new OutboxWatcher(name, outbox) }] : []),
      ],
      exports: [Outbox],
    };
  }
}
