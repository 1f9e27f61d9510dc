import { NativeSelect } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { useNavigate, useSearch } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { api, Empty, formatDate, formatTime, Loaded, type Schemas, t, unwrap } from '../../shared';
import { BY_CURSOR, PAGE_SIZE, SLOW_MS } from '../kit/page.options';
import { ShowMore } from '../kit/row.views';
import { Screen, Section } from '../kit/screen.view';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { TransactionRows } from './transaction.rows';
import { momentOf } from './transaction.words';

const FILTERS = [
  { value: 'Transfer', label: t('activity.transfers') },
  { value: 'Deposit', label: t('activity.deposits') },
  { value: 'Withdrawal', label: t('activity.withdrawals') },
  { value: 'Exchange', label: t('exchange.exchanges') },
  { value: 'Reversal', label: t('activity.refunds') },
] as const;

function byDay(transactions: Schemas['Transaction'][]): [string, Schemas['Transaction'][]][] {
  const days = new Map<string, Schemas['Transaction'][]>();
  for (const each of transactions.toSorted((one, other) => momentOf(other).localeCompare(momentOf(one)))) {
    const day = formatDate(momentOf(each));
    days.set(day, [...(days.get(day) ?? []), each]);
  }
  return [...days];
}

export function ActivityScreen(): ReactElement {
  const search = useSearch({ from: '/customer/activity' });
  const navigate = useNavigate();
  const type = FILTERS.find(({ value }) => value === search.type)?.value;
  const { exchangeable } = useAccount();
  const offered = FILTERS.filter(
    ({ value }) => value !== 'Exchange' || value === type || exchangeable.length > 0,
  );
  const activity = useInfiniteQuery({
    queryKey: [MONEY_KEY, 'activity', type],
    queryFn: ({ pageParam: cursor }) =>
      unwrap(api.GET('/api/v1/transactions', { params: { query: { type, limit: PAGE_SIZE, cursor } } })),
    ...BY_CURSOR,
    select: ({ pages }) => byDay(pages.flatMap(({ items }) => items)),
    refetchInterval: SLOW_MS,
  });
  const filter = (
    <NativeSelect
      aria-label={t('activity.show')}
      radius="xl"
      data={[{ value: '', label: t('activity.everything') }, ...offered]}
      value={type ?? ''}
      onChange={(event) =>
        void navigate({ to: '/activity', search: { type: event.target.value }, replace: true })
      }
    />
  );
  return (
    <Screen title={t('activity.activity')} action={filter}>
      <Loaded query={activity} rows={6}>
        {(days) =>
          days.length === 0 ? (
            <Empty title={type ? t('activity.nothingThisKind') : t('activity.noActivityYet')}>
              {t('activity.moneyThatYouSend')}
            </Empty>
          ) : (
            days.map(([day, transactions]) => (
              <Section key={day} title={day}>
                <TransactionRows transactions={transactions} formatWhen={formatTime} />
              </Section>
            ))
          )
        }
      </Loaded>
      <ShowMore pages={activity} />
    </Screen>
  );
}
