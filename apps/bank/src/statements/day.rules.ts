type Figure = string | number | undefined;

/** As `2026-01-31`, if the calendar has it. A year of two digits is this century's. */
export function dayFrom(year: Figure, month: Figure, day: Figure): string | undefined {
  const text = `${String(year).padStart(4, '20')}-${String(month).padStart(2, '0')}-${String(day).padStart(2, '0')}`;
  const isReal =
    /^(?:19|2\d)\d\d-\d\d-\d\d$/.test(text) && (new Date(text).toJSON() as string | null)?.startsWith(text);
  return isReal ? text : undefined;
}
