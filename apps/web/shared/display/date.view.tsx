import type { ReactElement } from 'react';
import { browserLocale } from './browser.locale';

const formatter = (options: Intl.DateTimeFormatOptions): ((at: string) => string) => {
  const format = new Intl.DateTimeFormat(browserLocale(), options);
  return (at) => format.format(new Date(at));
};

const formatLocalDate = formatter({ dateStyle: 'medium' });
const formatUtcDate = formatter({ dateStyle: 'medium', timeZone: 'UTC' });

export const formatTime = formatter({ timeStyle: 'short' });
export const formatDateTime = formatter({ dateStyle: 'medium', timeStyle: 'short' });

/** A bare date, such as `2026-01-31`, is that day in every time zone. */
export function formatDate(at: string): string {
  return at.includes('T') ? formatLocalDate(at) : formatUtcDate(at);
}

export function DateTime({ value, dateOnly }: { value: string; dateOnly?: boolean }): ReactElement {
  return (
    <time dateTime={value} title={value}>
      {dateOnly ? formatDate(value) : formatDateTime(value)}
    </time>
  );
}
