import { Injectable } from '@nestjs/common';
import { PeriodicWorker } from '@app/platform';
import { Mailer } from '../mail/mailer';
import { type CredentialEvent, LoginDirectory } from './login.directory';
import { hasOlderSession, mayForget } from './reset.rules';

const PAGE_SIZE = 100;
const USUAL_PAUSE_MS = 2_000;
const PAUSE_AFTER_FAILURE_MS = 15_000;
/** As long as `provision` has Keycloak keep events. */
const READ_AT_START_MS = 3_600_000;
/** An event is dated before it is stored, and so may appear behind a later one. */
const READ_AGAIN_MS = 10_000;

/**
 * Finishes what Keycloak leaves undone after a new password, by whichever link it began. Every replica reads every
 * event, and doing one twice changes nothing.
 */
@Injectable()
export class ResetWorker extends PeriodicWorker {
  protected pauseMs = USUAL_PAUSE_MS;
  private fromMs = Date.now() - READ_AT_START_MS;
  private first = 0;
  /** The times of the events since `fromMs` that are done, by their ids. */
  private readonly done = new Map<string, number>();

  constructor(
    private readonly logins: LoginDirectory,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    if (!this.mailer.isOn) return false;
    // Stays if the round throws, so that an outage does not fill the log.
    this.pauseMs = PAUSE_AFTER_FAILURE_MS;
    const events = await this.logins.credentialEvents(this.fromMs, this.first, PAGE_SIZE);
    for (const event of events) {
      if (this.stopped) return false;
      if (!this.done.has(event.id) && event.details?.credential_type === 'password') await this.finish(event);
      this.done.set(event.id, event.time);
    }
    this.pauseMs = USUAL_PAUSE_MS;

    const hasMore = events.length === PAGE_SIZE;
    this.first = hasMore ? this.first + PAGE_SIZE : 0;
    if (hasMore) return true;
    for (const time of this.done.values()) this.fromMs = Math.max(this.fromMs, time - READ_AGAIN_MS);
    for (const [id, time] of this.done) if (time < this.fromMs) this.done.delete(id);
    return false;
  }

  private async finish(event: CredentialEvent): Promise<void> {
    const { userId } = event;
    const sessions = await this.logins.sessionsOf(userId);
    if (!sessions) return;
    // Our theme has ended them already. Without it all sessions end, since this module may not end a single one.
    if (hasOlderSession(sessions, event)) await this.logins.signOut(userId);
    if (mayForget(await this.logins.failuresOf(userId), event)) await this.logins.forgetFailures(userId);
  }
}
