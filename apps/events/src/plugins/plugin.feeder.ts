import type { OnModuleInit } from '@nestjs/common';
import { Counter } from 'prom-client';
import { describeFailure, PeriodicWorker } from '@app/platform';
import { type FeedEvent, toStaffEvent } from '../feeds/feed.dto';
import { LEASE_SECONDS, type PluginCursors, type Turn } from './plugin.cursors';

const HANDLE_WITHIN_MS = 10_000;
/** No call starts later than this after a turn was asked for, so the last one ends well within the lease. */
const TURN_MS = 10_000;
const STOP_WITHIN_MS = 2_000;
const LONGEST_WAIT_SECONDS = 300;

const failed = new Counter({
  name: 'wallet_plugin_event_failures_total',
  help: "Calls of a plugin's onEvent that threw, or took too long.",
  labelNames: ['plugin'],
});

export type EventHandler = (event: FeedEvent, signal: AbortSignal) => unknown;

/** Hands the feed to one plugin's `onEvent`, one event at a time. Each plugin has its own, and so stalls only itself. */
export class PluginFeeder extends PeriodicWorker implements OnModuleInit {
  protected readonly pauseMs = 250;
  private cutOff?: (why: string) => void;

  constructor(
    private readonly plugin: string,
    private readonly onEvent: EventHandler,
    private readonly cursors: PluginCursors,
  ) {
    super();
  }

  /** Before any collector runs, so that a new plugin misses nothing that happens once the process is up. */
  async onModuleInit(): Promise<void> {
    await this.cursors.ensure(this.plugin);
    failed.inc({ plugin: this.plugin }, 0);
  }

  override async onModuleDestroy(): Promise<void> {
    const timer = setTimeout(() => this.cutOff?.('The process is stopping'), STOP_WITHIN_MS);
    await super.onModuleDestroy();
    clearTimeout(timer);
  }

  protected async round(): Promise<boolean> {
    const endsAtMs = performance.now() + TURN_MS;
    const turn = await this.cursors.takeTurn(this.plugin);
    if (!turn) return false;
    await this.cursors.endTurn(turn, await this.feed(turn, endsAtMs));
    return true;
  }

  /** Moves `turn` on, and answers with the seconds until the next may start. */
  private async feed(turn: Turn, endsAtMs: number): Promise<number> {
    for (const event of await this.cursors.eventsOf(turn)) {
      if (this.stopped || performance.now() > endsAtMs) break;
      try {
        await this.handle(toStaffEvent(event));
      } catch (error) {
        return this.afterFailure(turn, event.id, error);
      }
      turn.position = event.position;
      turn.failures = 0;
    }
    return 0;
  }

  private afterFailure(turn: Turn, eventId: string, error: unknown): number {
    // The call may go on until this process has ended, and no other replica is to start beside it.
    if (this.stopped) return LEASE_SECONDS;
    const waitSeconds = Math.min(2 ** turn.failures, LONGEST_WAIT_SECONDS);
    turn.failures += 1;
    failed.inc({ plugin: this.plugin });
    this.logger.warn(
      `The plugin ${this.plugin} failed on event ${eventId}, and gets it again in ${waitSeconds} s: ${describeFailure(error)}`,
    );
    return waitSeconds;
  }

  /** Ends in time even if the plugin ignores its signal. */
  private async handle(event: FeedEvent): Promise<void> {
    const controller = new AbortController();
    const cut = new Promise((_, reject) => {
      this.cutOff = (why) => {
        const error = new Error(why);
        reject(error);
        controller.abort(error);
      };
    });
    const timer = setTimeout(() => this.cutOff?.(`It took over ${HANDLE_WITHIN_MS} ms`), HANDLE_WITHIN_MS);
    try {
      await Promise.race([cut, this.onEvent(event, controller.signal)]);
    } finally {
      clearTimeout(timer);
      this.cutOff = undefined;
    }
  }
}
