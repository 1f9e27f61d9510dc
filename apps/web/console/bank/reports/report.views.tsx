import { Alert, Badge, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatAmount } from '@app/money';
import { Amount, DateTime, formatMoney, isZero, statusWords } from '../../../shared';
import { DataTable, Figure, minorOf, Nothing, Section } from '../../kit';
import type { Report } from '../bank.queries';
import { amountColumn, DAY_COLUMN } from '../bank.views';

/** "shortfall of €5.00" */
export function surplusWords({ surplus, currency }: Report): string {
  return `${minorOf(surplus) < 0n ? 'shortfall' : 'surplus'} of ${formatMoney(surplus.replace('-', ''), currency)}`;
}

export function Verdict({ report: { surplus, inTransit, unexplained } }: { report: Report }): ReactElement {
  if (!isZero(unexplained)) return <Badge color="red">Does not add up</Badge>;
  if (minorOf(surplus) >= 0n) return <Badge color="green">Covered</Badge>;
  return minorOf(surplus) + minorOf(inTransit) >= 0n ? (
    <Badge color="yellow">Short by money in transit</Badge>
  ) : (
    <Badge color="red">Shortfall</Badge>
  );
}

function Sums({ currency, sums }: { currency: string; sums: Record<string, string> }): ReactElement {
  return (
    <dl className="sums">
      {Object.entries(sums).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            <Amount value={value} currency={currency} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function CoverSums({ report: { currency, bank, owed, surplus } }: { report: Report }): ReactElement {
  const leavingMinor = minorOf(surplus) + minorOf(owed) - minorOf(bank);
  return (
    <Sums
      currency={currency}
      sums={{
        'At the bank': bank,
        'Paid in the books, not yet at the bank': formatAmount(leavingMinor, currency),
        'Less what is owed to customers': formatAmount(-minorOf(owed), currency),
        Surplus: surplus,
      }}
    />
  );
}

export function ReportView({ report }: { report: Report }): ReactElement {
  const { currency, bank, books, onlyAtBank, onlyInBooks, unexplained, debts, inTransit, surplus, owed } =
    report;
  const minus = (amount: string): string => formatAmount(-minorOf(amount), currency);
  return (
    <>
      {!isZero(unexplained) && (
        <Alert color="red" title={`${formatMoney(unexplained, currency)} is unexplained`}>
          This platform’s own records disagree with each other. Tell whoever operates it, and do not rely on
          these figures.
        </Alert>
      )}
      <SimpleGrid cols={{ base: 1, xs: 3 }} spacing="lg">
        {Object.entries({ 'At the bank': bank, 'Owed to customers': owed, Surplus: surplus }).map(
          ([label, value]) => (
            <Section key={label}>
              <Figure label={label}>
                <Amount value={value} currency={currency} />
              </Figure>
            </Section>
          ),
        )}
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, md: 2 }} spacing="lg">
        <Section title="Is customers’ money there?">
          <CoverSums report={report} />
          <Text size="xs" c="dimmed">
            In transit: {formatMoney(inTransit, currency)}, credited in the last 5 days and in no statement
            yet. Customers’ debts of {formatMoney(debts, currency)} do not lower what is owed.
          </Text>
          {!isZero(report.exchange) && (
            <Text size="xs" c="dimmed">
              The surplus includes your exchange position of{' '}
              {formatMoney(report.exchange, currency, { signed: true })}.
              {minorOf(report.exchange) < 0n &&
                ` Customers have bought more ${currency} than they sold, so buy as much at your bank.`}
            </Text>
          )}
        </Section>
        <Section title="Do the books agree with the bank?">
          <Sums
            currency={currency}
            sums={{
              'At the bank': bank,
              'Less what is only at the bank': minus(onlyAtBank.total),
              'Plus what is only in the books': onlyInBooks.total,
              'Less the books': minus(books),
              Unexplained: unexplained,
            }}
          />
        </Section>
      </SimpleGrid>
      <Section title="Latest statements">
        <DataTable
          label="Latest statements"
          rows={report.accounts}
          columns={[
            { title: 'Account', kind: 'text', cell: ({ name }) => name },
            {
              title: 'Closing date',
              cell: ({ closingDate }) =>
                closingDate ? <DateTime value={closingDate} dateOnly /> : 'None yet, so its opening counts',
            },
            {
              title: 'Balance',
              kind: 'amount',
              cell: ({ closingBalance }) => <Amount value={closingBalance} currency={currency} fw={600} />,
            },
          ]}
          empty={null}
        />
      </Section>
      <Items
        title="Only at the bank"
        about="Lines that are open."
        path="/bank/lines"
        list={onlyAtBank}
        currency={currency}
      />
      <Items
        title="Only in the books"
        about="Completed transactions that no statement has yet."
        path="/transactions"
        list={onlyInBooks}
        currency={currency}
      />
    </>
  );
}

const SHOWN_ITEMS = 25;

function Items(props: {
  title: string;
  about: string;
  path: string;
  list: Report['onlyAtBank'];
  currency: string;
}): ReactElement {
  const { title, about, path, list, currency } = props;
  const shown = list.items.slice(0, SHOWN_ITEMS);
  return (
    <Section
      title={title}
      description={
        list.count > shown.length ? `${about} These are the oldest ${shown.length} of ${list.count}.` : about
      }
    >
      <DataTable
        label={title}
        rows={shown}
        columns={[
          { title: 'Type', cell: ({ type }) => statusWords(type) },
          DAY_COLUMN,
          { title: 'Reference', kind: 'text', cell: ({ reference }) => reference },
          amountColumn(currency),
        ]}
        linkOf={({ id }) => `${path}/${id}`}
        empty={<Nothing>Nothing.</Nothing>}
      />
    </Section>
  );
}
