/** The SQL that selects these fields under their names in code, for a statement that Kysely does not write. */
export function columnsOf(fields: readonly string[]): string {
  return fields
    .map((field) => `${field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)} as "${field}"`)
    .join(', ');
}
