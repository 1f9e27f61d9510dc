/** The fields of `now` that differ from `was`. Sending only those undoes nothing that someone else has changed. */
export function changedFields<Fields extends object>(was: Fields, now: Fields): Partial<Fields> {
  const isChanged = ([name, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(was[name as keyof Fields]);
  return Object.fromEntries(Object.entries(now).filter(isChanged)) as Partial<Fields>;
}
