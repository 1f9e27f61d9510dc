import { Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, formatMoney, Loaded, unwrap } from '../../shared';
import { ActionButton, type Column, DataTable, Page, Section, useCurrencies, useTrialBalance } from '../kit';
import { FeeDialog, RemoveFeeDialog } from './fee.dialogs';
import { EXAMPLE_AMOUNT, type FeeKey, feeWords, keyWords, priceOf, type Schedule } from './fee.words';

type Row = FeeKey & { schedule?: Schedule };

const COLUMNS: Column<Row>[] = [
  { title: 'Currency', cell: ({ currency }) => <b>{currency}</b> },
  {
    title: 'Fee',
    kind: 'prose',
    cell: ({ schedule, currency }) =>
      schedule ? (
        <>
          {feeWords(schedule)}
          <Text size="xs" c="dimmed">
            {formatMoney(priceOf(schedule, EXAMPLE_AMOUNT).fee, currency)} on{' '}
            {formatMoney(EXAMPLE_AMOUNT, currency)}
          </Text>
        </>
      ) : (
        <Text span inherit c="dimmed">
          Free
        </Text>
      ),
  },

  { title: 'Actions', kind: 'actions', cell: (row) => <Actions {...row} /> },
];

function Actions(row: Row): ReactElement {
  const button = { policy: 'Admin', size: 'compact-sm', variant: 'subtle' } as const;
  const verb = row.schedule ? 'Change' : 'Set';
  return (
    <Group gap={4} justify="flex-end">
      {row.schedule && (
        <ActionButton
          {...button}
          color="red"
          aria-label={`Remove the fee for ${keyWords(row)}`}
          dialog={<RemoveFeeDialog schedule={row.schedule} />}
        >
          Remove
        </ActionButton>
      )}
      <ActionButton
        {...button}
        aria-label={`${verb} the fee for ${keyWords(row)}`}
        dialog={<FeeDialog {...row} />}
      >
        {verb}
      </ActionButton>
    </Group>
  );
}

export default function FeesScreen(): ReactElement {
  const books = useTrialBalance();
  const offered = useCurrencies();
  const fees = useQuery({
    queryKey: ['fees'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/transactions/fees')),
  });

  const rowsOf = (type: FeeKey['type'], schedules: Schedule[]): Row[] => {
    const own = schedules.filter((schedule) => schedule.type === type);
    const currencies = new Set([...offered, ...own.map(({ currency }) => currency)]);
    return [...currencies].map((currency) => ({
      type,
      currency,
      schedule: own.find((each) => each.currency === currency),
    }));
  };
  return (
    <Page
      title="Fees"
      description="What customers pay on top of the amount. What fails, and what staff do, is free."
    >
      {(['Transfer', 'Withdrawal'] as const).map((type) => (
        <Section key={type} title={`${type}s`}>
          <Loaded query={books}>
            {() => (
              <Loaded query={fees}>
                {({ items }) => (
                  <DataTable
                    label={`${type} fees`}
                    rows={rowsOf(type, items)}
                    columns={COLUMNS}
                    empty={null}
                  />
                )}
              </Loaded>
            )}
          </Loaded>
        </Section>
      ))}
    </Page>
  );
}
