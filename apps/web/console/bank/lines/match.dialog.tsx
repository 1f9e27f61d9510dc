import { Checkbox, Group, Input, Tabs, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { formatAmount } from '@app/money';
import {
  Amount,
  api,
  ApiProblem,
  formatDate,
  formatMoney,
  Loaded,
  type Schemas,
  unwrap,
} from '../../../shared';
import {
  ActionDialog,
  type Column,
  customerNumberOf,
  DataTable,
  Facts,
  minorOf,
  Nothing,
  PagedTable,
} from '../../kit';
import { byId, type Line, MAX_PAGE, type Movement, searchLines } from '../bank.queries';
import { AccountName, DAY_COLUMN } from '../bank.views';
import { reportLine } from './line.dialogs';
import { lineFacts, linePhrase } from './line.words';
import { movementColumns, TEXT_COLUMN } from './lines.table';

const PAGE_SIZE = 8;
const MAX_PERIOD_PAGES = 25;

type Period = Record<'source' | 'from' | 'to', string>;
/** By id, how much of the line each accounts for. */
type Picks = Record<string, bigint>;

function candidates(
  query: { currency: string } & Record<string, string | number | undefined>,
): Promise<Schemas['BankMovementPage']> {
  return unwrap(api.GET('/api/v1/admin/bank/candidates', { params: { query } }));
}

async function picksOf(currency: string, period: Period): Promise<Picks> {
  const picks: Picks = {};
  let cursor: string | undefined;
  for (let pages = 0; pages < MAX_PERIOD_PAGES; pages++) {
    const { items, nextCursor } = await candidates({ currency, ...period, limit: MAX_PAGE, cursor });
    for (const { transactionId, amount } of items) picks[transactionId] = minorOf(amount);
    if (!nextCursor) return picks;
    cursor = nextCursor;
  }
  throw new ApiProblem(400, {
    detail: 'That period has too many transactions to add up here. Choose a shorter one.',
  });
}

const sumOf = (picks: Picks): bigint => Object.values(picks).reduce((sum, each) => sum + each, 0n);

function pickColumn<Row>(
  picks: Picks,
  onChange: (picks: Picks) => void,
  read: (row: Row) => { id: string; minor: bigint; label: string },
): Column<Row> {
  return {
    title: 'Pick',
    cell(row) {
      const { id, minor, label } = read(row);
      const { [id]: picked, ...others } = picks;
      return (
        <Checkbox
          aria-label={label}
          checked={picked !== undefined}
          onChange={() => onChange(picked === undefined ? { ...picks, [id]: minor } : others)}
        />
      );
    },
  };
}

export function MatchDialog({ line }: { line: Line }): ReactElement {
  const { id, currency, suggestion } = line;
  const [transactions, setTransactions] = useState<Picks>({});
  const [lines, setLines] = useState<Picks>({});
  const [typed, setTyped] = useState<Period>({ source: '', from: '', to: '' });
  const period = { ...typed, source: typed.source.trim() };
  const hasPeriod = Object.values(period).every(Boolean);
  const ofPeriod = useQuery({
    queryKey: ['bank period', currency, period],
    queryFn: () => picksOf(currency, period),
    enabled: hasPeriod,
  });

  const picked = { ...transactions, ...ofPeriod.data, ...lines };
  const count = Object.keys(picked).length;
  const differenceMinor = minorOf(line.rest) - sumOf(picked);
  const difference = formatAmount(differenceMinor, currency);
  // The tick is for one amount, so that another pick cannot turn it into a larger one.
  const form = useForm({
    initialValues: { ownFunds: '', picks: '' },
    validate: {
      picks() {
        if (Object.values(period).some(Boolean) && !ofPeriod.data)
          return 'Finish or empty the source and its period.';
        return count > 0 ? null : 'Pick at least one transaction or line.';
      },
      ownFunds: (agreed) =>
        count > 0 && differenceMinor !== 0n && agreed !== difference
          ? 'The sum is not the line’s. Change your picks, or tick this.'
          : null,
    },
  });
  const changing =
    <Value,>(set: (value: Value) => void) =>
    (value: Value): void => {
      form.clearErrors();
      set(value);
    };

  const match = (reason: string): Promise<Line> => {
    const body = {
      transactionIds: Object.keys(transactions).filter((each) => ofPeriod.data?.[each] === undefined),
      lineIds: Object.keys(lines),
      ...(hasPeriod && period),
      ...(differenceMinor !== 0n && { rest: 'OwnFunds' as const }),
      reason,
    };
    return unwrap(api.POST('/api/v1/admin/bank/lines/{id}/match', { ...byId(id), body }));
  };
  const columns = [
    pickColumn<Movement>(
      transactions,
      changing(setTransactions),
      ({ transactionId, type, amount, date }) => ({
        id: transactionId,
        minor: minorOf(amount),
        label: `${type} of ${formatMoney(amount, currency)}, ${formatDate(date)}`,
      }),
    ),
    ...movementColumns(currency),
  ];
  const suggested = suggestion?.candidates ?? [];
  return (
    <ActionDialog
      title={`Match this ${linePhrase(line.rest, currency)}`}
      effect="Pick what in the books, or at the bank, accounts for it. A match can be undone, but a payout that still waits is settled by it for good."
      confirm="Match line"
      size={820}
      reason="optional"
      form={form}
      run={match}
      done={reportLine}
    >
      <Facts facts={{ Date: formatDate(line.date), ...lineFacts(line) }} />
      <Tabs
        defaultValue={suggested.length > 0 ? 'suggested' : 'transactions'}
        keepMounted={false}
        classNames={{ panel: 'match-panel' }}
      >
        <Tabs.List>
          {suggested.length > 0 && <Tabs.Tab value="suggested">Suggested</Tabs.Tab>}
          <Tabs.Tab value="transactions">Transactions</Tabs.Tab>
          <Tabs.Tab value="lines">Other open lines</Tabs.Tab>
          <Tabs.Tab value="period">A source and a period</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="suggested">
          <DataTable label="Suggested" rows={suggested} columns={columns} empty={null} />
        </Tabs.Panel>
        <Tabs.Panel value="transactions">
          <Candidates line={line} columns={columns} />
        </Tabs.Panel>
        <Tabs.Panel value="lines">
          <OtherLines line={line} picks={lines} onChange={changing(setLines)} />
        </Tabs.Panel>
        <Tabs.Panel value="period">
          <PeriodFields period={typed} onChange={changing(setTyped)} />
          {hasPeriod && (
            <Loaded query={ofPeriod} rows={1}>
              {(picks) => <Text size="sm">Transactions that have no line: {Object.keys(picks).length}.</Text>}
            </Loaded>
          )}
        </Tabs.Panel>
      </Tabs>
      <dl className="sums" aria-live="polite">
        {Object.entries({
          'The line': line.rest,
          [`Picked (${count})`]: formatAmount(sumOf(picked), currency),
          Difference: difference,
        }).map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <Amount value={value} currency={currency} signed />
            </dd>
          </div>
        ))}
      </dl>
      {form.errors.picks && <Input.Error role="alert">{form.errors.picks}</Input.Error>}
      {count > 0 && differenceMinor !== 0n && (
        <Checkbox
          label={`Book the difference of ${formatMoney(difference, currency, { signed: true })} as own funds`}
          description="Such as a card acquirer’s or a bank’s charges."
          checked={form.values.ownFunds === difference}
          error={form.errors.ownFunds}
          onChange={(event) => form.setFieldValue('ownFunds', event.currentTarget.checked ? difference : '')}
        />
      )}
    </ActionDialog>
  );
}

function Candidates({
  line: { currency, rest },
  columns,
}: {
  line: Line;
  columns: Column<Movement>[];
}): ReactElement {
  const [typed, setTyped] = useState('');
  const [isSameAmount, setSameAmount] = useState(false);
  const filters = {
    currency,
    customerNumber: customerNumberOf(typed),
    amount: isSameAmount ? rest : undefined,
  };
  return (
    <>
      <Group>
        <TextInput
          size="xs"
          aria-label="Customer number"
          placeholder="Customer number"
          autoComplete="off"
          value={typed}
          onChange={(event) => setTyped(event.currentTarget.value)}
        />
        <Checkbox
          label="Only of the line’s amount"
          checked={isSameAmount}
          onChange={(event) => setSameAmount(event.currentTarget.checked)}
        />
      </Group>
      <PagedTable
        label="Transactions that have no line"
        queryKey={['bank candidates', filters]}
        load={(page) => candidates({ ...filters, ...page })}
        pageSize={PAGE_SIZE}
        columns={columns}
        empty={<Nothing>No such transaction is without a line.</Nothing>}
      />
    </>
  );
}

function OtherLines({
  line: { id, currency },
  picks,
  onChange,
}: {
  line: Line;
  picks: Picks;
  onChange: (picks: Picks) => void;
}): ReactElement {
  return (
    <>
      <Text size="sm" c="dimmed">
        A line that cancels this one out: a transfer between own accounts, or a payment and its return.
      </Text>
      <PagedTable
        label="Other open lines"
        queryKey={['other bank lines', id]}
        load={async (page) => {
          const { items, nextCursor } = await searchLines({ status: 'Open', currency, ...page });
          return { items: items.filter((each) => each.id !== id && !each.isBusy), nextCursor };
        }}
        pageSize={PAGE_SIZE}
        columns={[
          pickColumn<Line>(picks, onChange, (other) => ({
            id: other.id,
            minor: -minorOf(other.rest),
            label: `The ${linePhrase(other.rest, currency)}, ${formatDate(other.date)}`,
          })),
          DAY_COLUMN,
          {
            title: 'Open',
            kind: 'amount',
            cell: ({ rest }) => <Amount value={rest} currency={currency} signed fw={600} />,
          },
          { title: 'Account', cell: ({ accountId }) => <AccountName id={accountId} /> },
          TEXT_COLUMN,
        ]}
        empty={<Nothing>No other line here is open.</Nothing>}
      />
    </>
  );
}

function PeriodFields({
  period,
  onChange,
}: {
  period: Period;
  onChange: (period: Period) => void;
}): ReactElement {
  const input = (name: keyof Period, label: string, type?: 'date'): ReactElement => (
    <TextInput
      label={label}
      type={type}
      autoComplete="off"
      maxLength={64}
      value={period[name]}
      onChange={(event) => onChange({ ...period, [name]: event.currentTarget.value })}
    />
  );
  return (
    <>
      <Text size="sm" c="dimmed">
        For one payment that covers many, such as a card acquirer’s. The source is on each deposit’s page.
      </Text>
      <Group grow>
        {input('source', 'Source')}
        {input('from', 'First day', 'date')}
        {input('to', 'Last day', 'date')}
      </Group>
    </>
  );
}
