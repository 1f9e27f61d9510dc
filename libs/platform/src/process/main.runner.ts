import { setFlagsFromString } from 'node:v8';
import { messageOf } from '@app/security';
import { DomainError } from '../errors/domain.error';
import { describeFailure } from '../errors/failure.describer';
import { Teardown } from '../teardown';

const STOP_WITHIN_MS = 30_000;

/** Resolves to the exit code, or to `'serving'` to keep running until a signal. */
export type Main = (teardown: Teardown) => Promise<number | 'serving'>;

/** Runs a program, and tears down what it started however it ends. */
export function runMain(main: Main): void {
  // On a large machine V8 lets the heap reach four times its live size between full collections.
  setFlagsFromString('--heap-growing-percent=50');
  // V8 would take the objects of requests that wait for the database for long-lived, and keep 50 MB more of them.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const teardown = new Teardown();
  let stopping = false;

  const stop = (exitCode: number): void => {
    if (stopping) return;
    stopping = true;
    setTimeout(() => process.exit(1), STOP_WITHIN_MS);
    void teardown.run().then(() => process.stdout.write('', () => process.exit(exitCode)));
  };
  const fail = (text: string): void => {
    if (!stopping) console.error(text);
    stop(1);
  };

  // `disconnect` is the end of a launcher that started this process and was killed before it could stop it.
  for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, () => stop(0));
  // Node would print the whole error, and a client's error holds its request with the secrets in it.
  process.on('uncaughtException', (error) => fail(describeFailure(error)));

  main(teardown).then(
    // A launcher, or a process manager such as PM2, waits for this message.
    (result) => (result === 'serving' ? process.send?.('ready') : stop(result)),
    (error: unknown) => fail(error instanceof DomainError ? describeFailure(error) : messageOf(error)),
  );
}
