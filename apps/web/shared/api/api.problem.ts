import type { components } from './api.types';

type Problem = components['schemas']['Problem'];

/** A request that did not succeed. With no answer at all, the status is 0 and the code is `no_answer`. */
export class ApiProblem extends Error {
  readonly code: string;
  readonly requestId: string | undefined;
  /** The failed transaction, if the refusal was recorded. */
  readonly transactionId: string | undefined;
  readonly errors: NonNullable<Problem['errors']>;

  constructor(
    readonly status: number,
    body: unknown,
  ) {
    // A proxy on the way may answer with a page of its own, or with nothing.
    const problem: Partial<Problem> = typeof body === 'object' && body !== null ? body : {};
    super(problem.detail ?? '');
    this.code = problem.code ?? (status === 0 ? 'no_answer' : 'unreadable_answer');
    this.requestId = problem.requestId;
    this.transactionId = problem.transactionId;
    this.errors = problem.errors ?? [];
  }

  /** Whether the server said no. Otherwise it may have done what was asked. */
  get isRefusal(): boolean {
    return this.status >= 400 && this.status < 500;
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof ApiProblem && codes.includes(error.code);
}
