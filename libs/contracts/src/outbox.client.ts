import type { HttpService } from '@nestjs/axios';
import { type OutboxContract, type ServiceName, SERVICES, type TakenEvents } from '@app/platform';
import { ServiceClient } from './service.client';

export class OutboxClient extends ServiceClient implements OutboxContract {
  private readonly path: string;

  constructor(http: HttpService, baseUrl: string, module: ServiceName) {
    super(http, baseUrl);
    this.path = `${SERVICES[module].prefixes[0]}/outbox`;
  }

  take(): Promise<TakenEvents> {
    return this.call(`${this.path}/take`, {});
  }

  async drop(keys: string[]): Promise<void> {
    await this.call(`${this.path}/drop`, { keys });
  }
}
