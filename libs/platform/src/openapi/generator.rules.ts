type Node = Record<string, unknown>;

/**
 * Rewrites, in place, what is valid OpenAPI but makes a generated client go wrong.
 *
 * - "A string or a number" becomes a string. Numbers are still accepted, but a client that is offered them may
 *   send an amount as a 32-bit float.
 * - An object that is not closed says that it is open. Answers gain fields, and Go's client would refuse them.
 */
export function suitGenerators(part: unknown): void {
  if (typeof part !== 'object' || part === null) return;
  const node = part as Node;
  const choices = Array.isArray(node.anyOf) ? (node.anyOf as Node[]) : [];
  if (choices.map(({ type }) => type).join() === 'string,number') {
    delete node.anyOf;
    Object.assign(node, choices[0]);
  }
  if (node.type === 'object') node.additionalProperties ??= true;
  for (const [key, child] of Object.entries(node)) if (!key.startsWith('example')) suitGenerators(child);
}
