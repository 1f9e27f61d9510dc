import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import { ColorSwatch, Group, Paper, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { formatAmount } from '@app/money';
import { Amount, browserLocale, formatDate } from '../../shared';
import { Facts, Figure } from '../kit';
import type { Day } from './day.rules';

export interface Series {
  name: Exclude<keyof Day, 'day'>;
  label: string;
  color: string;
}

interface DayChartProps {
  title: string;
  days: Day[];
  series: Series[];
  currency: string;
}

const shortDay = new Intl.DateTimeFormat(browserLocale(), {
  month: 'short',
  day: 'numeric',
  timeZone: 'UTC',
});

/** For an axis: $0.50, $750 or $2.25K. */
function roughly(height: number, currency: string): string {
  const style = { style: 'currency', currency, currencyDisplay: 'narrowSymbol' } as const;
  const digits =
    Math.abs(height) < 1000
      ? ({ trailingZeroDisplay: 'stripIfInteger' } as const)
      : ({ notation: 'compact', maximumSignificantDigits: 3 } as const);
  return new Intl.NumberFormat(browserLocale(), { ...style, ...digits }).format(height);
}

export function DayChart({ title, days, series, currency }: DayChartProps): ReactElement {
  const money = (minor: bigint): ReactElement => (
    <Amount value={formatAmount(minor, currency)} currency={currency} />
  );
  const total = days
    .flatMap((day) => series.map(({ name }) => day[name]))
    .reduce((sum, each) => sum + each, 0n);
  // Floats only set the bars' heights and the axis. Every amount that is written out is exact.
  const heights = days.map((day) => ({
    day: day.day,
    ...Object.fromEntries(series.map(({ name }) => [name, Number(formatAmount(day[name], currency))])),
  }));

  const tooltip = ({ label }: { label?: string | number }): ReactNode => {
    const day = days.find((each) => each.day === label);
    return (
      day && (
        <Paper withBorder shadow="md" p="sm" role="status">
          <Text size="sm" fw={600} mb={6}>
            {formatDate(day.day)}
          </Text>
          <Facts facts={Object.fromEntries(series.map((each) => [each.label, money(day[each.name])]))} />
        </Paper>
      )
    );
  };
  return (
    <>
      <Group justify="space-between" align="flex-start" gap="xs">
        <Figure label={title}>{money(total)}</Figure>
        <SimpleGrid cols={2} spacing="xs" verticalSpacing={4}>
          {series.length > 1 &&
            series.map(({ label, color }) => (
              <Group key={label} gap={5} fz="xs" c="dimmed">
                <ColorSwatch color={color} size={8} withShadow={false} />
                {label}
              </Group>
            ))}
        </SimpleGrid>
      </Group>
      <BarChart
        h={160}
        type="stacked"
        data={heights}
        dataKey="day"
        series={series}
        tickLine="none"
        strokeDasharray="0"
        gridColor="var(--hairline)"
        xAxisProps={{
          tickFormatter: (day: string) => shortDay.format(new Date(day)),
          minTickGap: 40,
          interval: 'equidistantPreserveStart',
        }}
        yAxisProps={{ tickFormatter: (height: number) => roughly(height, currency), width: 56, interval: 0 }}
        tooltipProps={{ content: tooltip }}
        barChartProps={{
          margin: { top: 10 },
          title: `${title}, by day. The arrow keys go through the days.`,
        }}
      />
    </>
  );
}
