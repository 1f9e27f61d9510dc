import { Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { describeFailure } from './errors/problem.filter';

/** Background work that every replica does, one round at a time, for as long as the application runs. */
export abstract class PeriodicWorker implements OnApplicationBootstrap, OnModuleDestroy {
  protected readonly logger = new Logger(this.constructor.name);
  protected abstract readonly pauseMs: number;
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  protected stopped = false;

  /** Answers whether more work is waiting, in which case the next round follows at once. */
  protected abstract round(): Promise<boolean>;

  onApplicationBootstrap(): void {
    this.schedule(0);
  }

  async onModuleDestroy(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.running;
  }

  private schedule(waitMs: number): void {
    if (this.stopped) return;
    this.timer = setTimeout(() => {
      this.running = this.round().then(
        (more) => this.schedule(more ? 0 : this.pauseMs),
        (error: unknown) => {
          this.logger.warn(`A round failed, and will be repeated: ${describeFailure(error)}`);
          this.schedule(this.pauseMs);
        },
      );
    }, waitMs);
  }
}
