import type { RunningStandIn } from '../identity/stand-in.server';
import type { MailCatcher } from '../mail/mail.catcher';
import { type RunningPostgres, startPostgres } from '../postgres/postgres.launcher';
import type { Demand, Grant, IdentityAccess, IdentityAddresses } from './supervisor.protocol';

/** Loads and starts each component on first demand. One that failed to start is tried again on the next. */
export class ComponentsHost {
  private postgres?: Promise<RunningPostgres>;
  private standIn?: { addresses: IdentityAddresses; running: Promise<RunningStandIn> };
  private catcher?: Promise<MailCatcher>;
  private stopping = false;

  constructor(private readonly dataDir: string) {}

  async provide(demand: Demand): Promise<Grant> {
    const [postgres, identity, mail] = await Promise.all([
      demand.database ? this.database() : undefined,
      demand.identity && this.identity(demand.identity),
      demand.mail ? this.mail() : undefined,
    ]);
    return { databaseUrl: postgres?.url, identity, mail: mail && { url: mail.url, pageUrl: mail.pageUrl } };
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await Promise.allSettled(
      [this.postgres, this.standIn?.running, this.catcher].map(async (part) => (await part)?.stop()),
    );
  }

  private database(port?: number): Promise<RunningPostgres> {
    this.postgres ??= startPostgres({ dataDir: this.dataDir, port }).then(
      (postgres) => {
        void postgres.exited.then(() => this.reviveDatabase(postgres.url));
        return postgres;
      },
      (error: unknown) => {
        this.postgres = undefined;
        throw error;
      },
    );
    return this.postgres;
  }

  private reviveDatabase(url: string): void {
    if (this.stopping) return;
    this.postgres = undefined;
    this.database(Number(new URL(url).port)).catch(console.error);
  }

  private mail(): Promise<MailCatcher> {
    this.catcher ??= import('../mail/lasting.catcher.js')
      .then(({ startLastingCatcher }) => startLastingCatcher(this.dataDir))
      .catch((error: unknown) => {
        this.catcher = undefined;
        throw error;
      });
    return this.catcher;
  }

  private async identity(wanted: IdentityAddresses): Promise<IdentityAccess> {
    this.standIn ??= { addresses: wanted, running: this.startStandIn(wanted) };
    const { addresses, running } = this.standIn;
    const { baseUrl, admin } = await running;
    if (wanted.port !== addresses.port || wanted.publicUrl !== addresses.publicUrl) {
      throw new Error(
        `Another process uses ${this.dataDir} with the identity port ${addresses.port} and the public address ` +
          `${addresses.publicUrl}. Use the same settings, or another Dev__DataDir.`,
      );
    }
    return { baseUrl, admin };
  }

  private async startStandIn(addresses: IdentityAddresses): Promise<RunningStandIn> {
    try {
      const { startStandIn } = await import('../identity/stand-in.server.js');
      return await startStandIn(this.dataDir, addresses, () => this.catcher);
    } catch (error) {
      this.standIn = undefined;
      throw error;
    }
  }
}
