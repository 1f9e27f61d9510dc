import type { HttpService } from '@nestjs/axios';
import { type AuditContract, type ServiceName, SERVICES } from '@app/platform';
import { ServiceClient } from './service.client';

export class AuditClient extends ServiceClient implements AuditContract {
  constructor(
    http: HttpService,
    baseUrl: string,
    private readonly module: ServiceName,
  ) {
    super(http, baseUrl);
  }

  async forgetName(callerId: string): Promise<void> {
    await this.call(`${SERVICES[this.module].prefixes[0]}/audit/forget-name`, { callerId });
  }
}
