import { browserLocale, formatDateTime } from '../../shared';
import type { Column } from '../kit';

export const REFRESH_MS = 30_000;

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** "3 hours" */
export function durationOf(spanMs: number): string {
  const [unit, unitMs] = UNITS.find(([, each]) => spanMs >= each) ?? UNITS[2];
  const format = new Intl.NumberFormat(browserLocale(), { style: 'unit', unit, unitDisplay: 'long' });
  return format.format(Math.max(1, Math.floor(spanMs / unitMs)));
}

export function ageOf(at: string): string {
  return durationOf(Date.now() - Date.parse(at));
}

export const WAITING: Column<{ createdAt: string }> = {
  title: 'Waiting',
  cell: ({ createdAt }) => (
    <time dateTime={createdAt} title={formatDateTime(createdAt)}>
      {ageOf(createdAt)}
    </time>
  ),
};
