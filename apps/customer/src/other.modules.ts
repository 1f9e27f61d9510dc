import type { HttpService } from '@nestjs/axios';
import { Logger, type OnModuleInit } from '@nestjs/common';
import { AuditClient } from '@app/contracts';
import { type AuditContract, type Host, ownKey, type ServiceName } from '@app/platform';
import { ModuleNotConfigured } from './customer.errors';

/** Self-closing, export and erasure call modules whose addresses an installation need not have given this one. */
export class OtherModules implements OnModuleInit {
  constructor(
    private readonly host: Host,
    private readonly http: HttpService,
  ) {}

  onModuleInit(): void {
    const lacking = this.lackingAmong(this.host.enabled);
    const off = this.host.reaches('transaction') ? 'Erasure is' : 'Self-closing, export and erasure are';
    if (lacking) new Logger('Accounts').log(`${off} off until the customer module has ${lacking}`);
  }

  require(...names: ServiceName[]): void {
    const lacking = this.lackingAmong(names);
    if (lacking)
      throw new ModuleNotConfigured({ detail: `An operator must give the customer module ${lacking}.` });
  }

  requireAll(): void {
    this.require(...this.host.enabled);
  }

  /** Of every module that the installation runs. */
  auditTrails(): AuditContract[] {
    const { host, http } = this;
    this.requireAll();
    return host.enabled.map((name) =>
      host.hosts(name) ? host.auditOf(name) : new AuditClient(http, host.urlOf(name), name),
    );
  }

  private lackingAmong(names: readonly ServiceName[]): string | undefined {
    const keys = names.filter((name) => !this.host.reaches(name)).map((name) => ownKey(name, 'Url'));
    return keys.length > 0 ? `${keys.join(', ')} (https://, unless Tls__EndsElsewhere is true)` : undefined;
  }
}
