import { Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { runInContext } from '@app/security';
import { describeFailure } from './errors/failure.describer';

const PAUSE_AFTER_FAILURE_MS = 1_000;

/** Background work that every replica does, one round at a time, for as long as the application runs. */
export abstract class PeriodicWorker implements OnApplicationBootstrap, OnModuleDestroy {
  protected readonly logger = new Logger(this.constructor.name);
  protected abstract readonly pauseMs: number;
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private isWoken = false;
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

  /** Has the next round follow without a pause. */
  wake(): void {
    if (this.isWoken) return;
    this.isWoken = true;
    // The timer would carry the waking request into the log lines of every later round.
    if (this.timer && !this.running) runInContext(undefined, () => this.schedule(0));
  }

  private schedule(waitMs: number): void {
    clearTimeout(this.timer);
    this.running = undefined;
    if (this.stopped) return;
    this.timer = setTimeout(() => {
      this.isWoken = false;
      this.running = this.round().then(
        (more) => this.schedule(more || this.isWoken ? 0 : this.pauseMs),
        (error: unknown) => {
          this.logger.warn(`A round failed, and will be repeated: ${describeFailure(error)}`);
          // A wake-up must not turn an outage into a busy loop.
          this.isWoken = true;
          this.schedule(Math.max(this.pauseMs, PAUSE_AFTER_FAILURE_MS));
        },
      );
    }, waitMs);
  }
}
