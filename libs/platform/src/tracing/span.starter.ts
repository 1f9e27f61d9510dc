import { currentContext, runInContext } from '@app/security';

export type Attributes = Record<string, string | number | undefined>;

export interface Span {
  /** As the header `traceparent` spells it. */
  trace: string;
  /** `name` replaces the first, where it is known only by now. Nothing in either may be what a user has sent. */
  end(outcome?: { isFailed?: boolean; attributes?: Attributes; name?: string; link?: string }): void;
}

export interface SpanTerms {
  kind?: 'SERVER' | 'CLIENT';
  /** With none, it begins a trace, which the sampler keeps or not. */
  parent?: string;
  links?: string[];
  attributes?: Attributes;
}

type Starter = (name: string, terms: SpanTerms) => Span;

/** Nothing while traces are off. */
export let startSpan: Starter | undefined;

export function turnTracesOn(starter: Starter): void {
  startSpan = starter;
}

/** The trace that the current work belongs to, if that is being kept. */
export function sampledTrace(): string | undefined {
  const trace = startSpan && currentContext()?.trace;
  return trace?.endsWith('1') ? trace : undefined;
}

/** Sent in place of a `traceparent`, so that a worker's polls do not begin several traces a second, of nothing. */
export const NO_TRACE = 'none';

/** For a call to another module. */
export function traceHeader(): { traceparent?: string } {
  return startSpan ? { traceparent: currentContext()?.trace ?? NO_TRACE } : {};
}

export const traceIdOf = (trace: string | undefined): string | undefined => trace?.slice(3, 35);

/** Runs `work` in a span of its own, if its `parent` is being kept. */
export function traced<Result>(
  name: string,
  terms: Omit<SpanTerms, 'parent'>,
  work: () => Promise<Result>,
  parent = sampledTrace(),
): Promise<Result> {
  const span = parent && startSpan?.(name, { ...terms, parent });
  if (!span) return work();
  const result = runInContext({ requestId: '', ...currentContext(), trace: span.trace }, work);
  // An error's words may quote what was sent.
  result.then(
    () => span.end(),
    () => span.end({ isFailed: true }),
  );
  return result;
}
