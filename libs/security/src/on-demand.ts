/**
 * Loads a package at the moment it is needed: an optional peer, or one that would slow every start. Not with
 * `import()`, which fails in an application's Jest tests.
 */
export function onDemand(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  return require(name);
}

export function isInstalled(name: string): boolean {
  try {
    return Boolean(require.resolve(name));
  } catch {
    return false;
  }
}
