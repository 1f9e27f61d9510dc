/**
 * The only part of an error that is safe to log. HTTP clients attach the whole request, with its
 * tokens and secrets, to the errors they throw.
 */
export function messageOf(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  const { message, code } = error as { message?: unknown; code?: unknown };
  // A refused connection to a host with several addresses has a code and an empty message.
  return [message, code].find((part): part is string => typeof part === 'string' && part !== '') ?? 'failed';
}
