/** A row of a list, whose times may already be the text that the API shows. */
export type Listed<Row> = { [Field in keyof Row]: Row[Field] | (Date extends Row[Field] ? string : never) };

/**
 * The SQL that selects these fields under their names in code, for a statement that Kysely does not write. Times, whose
 * names end in `At`, are selected without their zone, which is UTC in every session, and so arrive as text: see `spellTime`.
 */
export function columnsOf(fields: readonly string[]): string {
  return fields
    .map((field) => {
      const column = field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
      return `${column}${field.endsWith('At') ? '::timestamp' : ''} as "${field}"`;
    })
    .join(', ');
}

/**
 * Reads a `timestamp`, which no table has, as ISO 8601 text in UTC with milliseconds. Making a `Date` of each time and
 * spelling it again would take longer than all the rest of a row.
 */
export function spellTime(text: string): string {
  const milliseconds = text.slice(20, 23).padEnd(3, '0');
  return `${text.slice(0, 10)}T${text.slice(11, 19)}.${milliseconds}Z`;
}

export function isoOf(time: Date | string): string {
  return typeof time === 'string' ? time : time.toISOString();
}
