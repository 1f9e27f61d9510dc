import { Button } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Link, useSearch } from '@tanstack/react-router';
import { HandCoins, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, Loaded, t, unwrap } from '../../shared';
import { BY_CURSOR, PAGE_SIZE, SLOW_MS } from '../kit/page.options';
import { ShowMore } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { MONEY_KEY } from '../shell/account.context';
import { RequestRows } from './request.rows';

export function RequestsScreen(): ReactElement {
  const isToPay = useSearch({ from: '/customer/requests' }).show === 'to-pay';
  const filter = isToPay ? ({ role: 'payer', status: 'Open' } as const) : {};
  const requests = useInfiniteQuery({
    queryKey: [MONEY_KEY, 'requests', filter],
    queryFn: ({ pageParam: cursor }) =>
      unwrap(
        api.GET('/api/v1/payment-requests', { params: { query: { ...filter, limit: PAGE_SIZE, cursor } } }),
      ),
    ...BY_CURSOR,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    refetchInterval: SLOW_MS,
  });
  const create = (
    <Button component={Link} to="/requests/new" leftSection={<Plus size={18} />}>
      {t('requests.newRequest')}
    </Button>
  );
  return (
    <Screen
      title={isToPay ? t('home.waitingForYou') : t('requests.requests')}
      back={isToPay ? '/' : undefined}
      action={!isToPay && create}
    >
      <Loaded query={requests} rows={5}>
        {(items) =>
          items.length > 0 ? (
            <RequestRows requests={items} />
          ) : (
            <Empty
              icon={HandCoins}
              title={isToPay ? t('requests.nothingWaitingForYou') : t('requests.noRequestsYet')}
            >
              {t('requests.askForMoneyWith')}
            </Empty>
          )
        }
      </Loaded>
      <ShowMore pages={requests} />
    </Screen>
  );
}
