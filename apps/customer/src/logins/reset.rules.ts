import type { CredentialEvent, Failures, Session } from './login.directory';

/** Whether a session from before a new password still lasts, other than the one in which it was chosen. */
export function hasOlderSession(sessions: Session[], { time, details }: CredentialEvent): boolean {
  return sessions.some(({ id, start }) => id !== details?.code_id && start + 1_000 <= time);
}

/**
 * Guesses at the old password no longer matter. Wrong codes do: whoever reads the mailbox could otherwise get
 * more guesses at the second factor with each reset.
 */
export function mayForget(failures: Failures, { time }: CredentialEvent): boolean {
  return failures.numFailures > 0 && failures.lastFailure <= time && failures.numSecondaryAuthFailures === 0;
}
