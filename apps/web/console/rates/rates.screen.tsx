import { Badge, Group, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { formatDateTime, Loaded, type Schemas, useUser } from '../../shared';
import {
  ActionButton,
  type Column,
  DataTable,
  Login,
  Nothing,
  Page,
  Section,
  useCurrencies,
  useTrialBalance,
} from '../kit';
import { ageOf, durationOf } from '../queues/waiting.column';
import { PositionSection } from './position.section';
import { RateDecisionDialog, RateDialog, type Rates, RemoveRateDialog } from './rate.dialogs';
import { type Rate, useRates } from './rate.queries';
import { inverseWords, percentWords, rateWords } from './rate.words';

const BUTTON = { size: 'compact-sm', variant: 'subtle' } as const;

function rowsOf({ base, items }: Schemas['ExchangeRates'], offered: string[]): Rates[] {
  return [...new Set([...offered, ...items.map(({ currency }) => currency)])]
    .filter((currency) => currency !== base)
    .sort()
    .map((currency) => {
      const find = (status: Rate['status']): Rate | undefined =>
        items.find((each) => each.currency === currency && each.status === status);
      return { currency, base, present: find('Active') ?? find('Expired'), waiting: find('Waiting') };
    });
}

const dimmed = (words: ReactNode): ReactElement => (
  <Text size="xs" c="dimmed">
    {words}
  </Text>
);

const CELLS: Record<string, (rate: Rate) => ReactNode> = {
  'Middle rate': (rate) => (
    <>
      <b>{rateWords(rate)}</b>
      {dimmed(inverseWords(rate))}
    </>
  ),
  Margin: ({ marginBasisPoints }) => percentWords(marginBasisPoints),
  Age: ({ setAt }) => <span title={formatDateTime(setAt)}>{ageOf(setAt)}</span>,
  'Time left': ({ status, validUntil }) =>
    status === 'Expired' ? (
      <Badge color="red">Run out</Badge>
    ) : (
      <span title={formatDateTime(validUntil)}>{durationOf(Date.parse(validUntil) - Date.now())}</span>
    ),
  'Set by': ({ setBy, approvedBy }) => (
    <>
      <Login id={setBy} />
      {approvedBy &&
        dimmed(
          <>
            Approved by <Login id={approvedBy} />
          </>,
        )}
    </>
  ),
};

function columnsOf(which: 'present' | 'waiting', actions: Column<Rates>['cell']): Column<Rates>[] {
  return [
    { title: 'Currency', cell: ({ currency }) => currency },
    ...Object.entries(CELLS).map(([title, cell], place) => ({
      title,
      cell: ({ [which]: rate }: Rates) => (rate ? cell(rate) : place === 0 && 'No rate'),
    })),
    { title: 'Actions', kind: 'actions', cell: actions },
  ];
}

const PRESENT_COLUMNS = columnsOf('present', (row) => <Changes {...row} />);
const WAITING_COLUMNS = columnsOf('waiting', (row) => <Decisions {...row} />);

function Changes(row: Rates): ReactElement {
  const { currency, present } = row;
  const verb = present ? 'Change' : 'Set';
  return (
    <Group gap={4} justify="flex-end">
      {present && (
        <ActionButton
          {...BUTTON}
          policy="Admin"
          color="red"
          aria-label={`Remove the rate for ${currency}`}
          dialog={<RemoveRateDialog {...row} />}
        >
          Remove
        </ActionButton>
      )}
      <ActionButton
        {...BUTTON}
        policy="Admin"
        aria-label={`${verb} the rate for ${currency}`}
        dialog={<RateDialog {...row} />}
      >
        {verb}
      </ActionButton>
    </Group>
  );
}

function Decisions({ currency, present, waiting }: Rates): ReactNode {
  const user = useUser();
  if (!waiting) return null;
  return (
    <Group gap={4} justify="flex-end">
      <ActionButton
        {...BUTTON}
        policy="Officer"
        color="red"
        aria-label={`Reject the rate for ${currency}`}
        dialog={<RateDecisionDialog waiting={waiting} present={present} step="reject" />}
      >
        Reject
      </ActionButton>
      {waiting.setBy !== user.id && (
        <ActionButton
          {...BUTTON}
          policy="Officer"
          aria-label={`Approve the rate for ${currency}`}
          dialog={<RateDecisionDialog waiting={waiting} present={present} step="approve" />}
        >
          Approve
        </ActionButton>
      )}
    </Group>
  );
}

function RateSections({ rows }: { rows: Rates[] }): ReactElement {
  const waiting = rows.filter((row) => row.waiting);
  return (
    <>
      {waiting.length > 0 && (
        <Section
          title="Waiting for a second officer"
          description="Nobody can approve their own. Meanwhile the present rate holds."
        >
          <DataTable label="Waiting rates" rows={waiting} columns={WAITING_COLUMNS} empty={null} />
        </Section>
      )}
      <Section title="Rates">
        <DataTable
          label="Rates"
          rows={rows}
          columns={PRESENT_COLUMNS}
          empty={<Nothing>Only one currency is offered, so there is nothing to exchange.</Nothing>}
        />
      </Section>
    </>
  );
}

export default function RatesScreen(): ReactElement {
  const trialBalance = useTrialBalance();
  const offered = useCurrencies();
  const query = useRates();
  return (
    <Page
      title="Exchange rates"
      description="Customers can exchange the currencies that have a rate. With none, the app offers no exchange."
    >
      <Loaded query={query}>
        {(rates) => (
          <Loaded query={trialBalance}>
            {(books) => (
              <>
                <RateSections rows={rowsOf(rates, offered)} />
                <PositionSection books={books} rates={rates} />
              </>
            )}
          </Loaded>
        )}
      </Loaded>
    </Page>
  );
}
