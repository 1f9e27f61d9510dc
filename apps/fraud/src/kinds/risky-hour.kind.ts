import { field } from '@app/platform';
import { defineRuleKind } from './kind.definition';
import { optional, ruleField } from './kind.fields';

function hourFormat(timeZone: string | null): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat('en-GB', { timeZone: timeZone ?? 'UTC', hour: 'numeric', hourCycle: 'h23' });
}

function readTimeZone(name: string): string | undefined {
  try {
    const known = hourFormat(name).resolvedOptions().timeZone;
    // An alias resolves to an older name (Asia/Kolkata to Asia/Calcutta), which would only surprise.
    return known.toLowerCase() === name.toLowerCase() ? known : name;
  } catch {
    return undefined;
  }
}

const zoneName = field.reading(
  readTimeZone,
  'must be an IANA time zone, such as Europe/Istanbul',
  'not_a_time_zone',
);
const padded = (hour: number): string => String(hour).padStart(2, '0');

export const riskyHour = defineRuleKind({
  name: 'RiskyHour',
  title: 'Risky hours',
  about: 'Stops everything at certain hours of the day.',
  fields: {
    startHour: ruleField('From', 'firstHour', field.integer(0, 23)),
    endHour: ruleField('Until', 'lastHour', field.integer(0, 23)),
    timeZone: optional(ruleField('Time zone', 'timeZone', zoneName)),
  },
  sentence: ({ startHour, endHour, timeZone }) =>
    `from ${padded(startHour)}:00 to ${padded(endHour)}:59 (${timeZone})`,
  condition({ startHour, endHour, timeZone }) {
    const format = hourFormat(timeZone);
    const hoursFromStart = (hour: number): number => (hour - startHour + 24) % 24;
    // Formatting is slow, and an hour changes only between two seconds.
    let last = { second: NaN, hour: 0 };
    return {
      fires({ atMs }) {
        const second = Math.floor(atMs / 1000);
        if (second !== last.second) last = { second, hour: Number(format.format(atMs)) };
        return hoursFromStart(last.hour) <= hoursFromStart(endHour);
      },
    };
  },
});
