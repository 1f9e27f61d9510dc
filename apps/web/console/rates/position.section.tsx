import type { ReactElement } from 'react';
import { formatAmount } from '@app/money';
import { Amount, isZero, type Schemas } from '../../shared';
import { DataTable, Figure, minorOf, Nothing, Section } from '../kit';
import { worthOf } from './rate.rules';

interface PositionProps {
  books: Schemas['TrialBalance'];
  rates: Schemas['ExchangeRates'];
}

export function PositionSection({ books, rates: { base, items } }: PositionProps): ReactElement {
  const rows = books.items
    .filter(({ name, balance }) => name === 'Exchange' && !isZero(balance))
    .map(({ currency, balance }) => {
      const rate = items.find((each) => each.currency === currency && each.status === 'Active');
      return { currency, balance, worth: currency === base ? balance : rate && worthOf(balance, rate) };
    });
  const totalMinor = rows.reduce((sum, { worth = '0' }) => sum + minorOf(worth), 0n);
  return (
    <Section
      title="Your position"
      description="The Exchange account. Below zero, customers have bought more of a currency than they sold: buy as much at your bank."
    >
      <DataTable
        label="Your position"
        rows={rows}
        columns={[
          { title: 'Currency', cell: ({ currency }) => currency },
          {
            title: 'Position',
            kind: 'amount',
            cell: ({ balance, currency }) => <Amount value={balance} currency={currency} signed fw={600} />,
          },
          {
            title: `Worth in ${base}`,
            kind: 'amount',
            cell: ({ worth }) => (worth ? <Amount value={worth} currency={base} signed /> : 'No rate'),
          },
        ]}
        linkOf={() => '/books/Exchange'}
        filtersOf={({ currency }) => ({ currency })}
        empty={<Nothing>You have no position in any currency.</Nothing>}
      />
      {rows.length > 0 && rows.every(({ worth }) => worth) && (
        <Figure label="Together, at the middle rates">
          <Amount value={formatAmount(totalMinor, base)} currency={base} signed />
        </Figure>
      )}
    </Section>
  );
}
