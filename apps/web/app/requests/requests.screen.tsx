import { Button } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import { HandCoins, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, Loaded, unwrap } from '../../shared';
import { BY_CURSOR, PAGE_SIZE, SLOW_MS } from '../kit/page.options';
import { ShowMore } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { MONEY_KEY } from '../shell/account.context';
import { RequestRows } from './request.rows';

export function RequestsScreen(): ReactElement {
  const requests = useInfiniteQuery({
    queryKey: [MONEY_KEY, 'requests'],
    queryFn: ({ pageParam: cursor }) =>
      unwrap(api.GET('/api/v1/payment-requests', { params: { query: { limit: PAGE_SIZE, cursor } } })),
    ...BY_CURSOR,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    refetchInterval: SLOW_MS,
  });
  const create = (
    <Button component={Link} to="/requests/new" leftSection={<Plus size={18} />}>
      New request
    </Button>
  );
  return (
    <Screen title="Requests" action={create}>
      <Loaded query={requests} rows={5}>
        {(items) =>
          items.length > 0 ? (
            <RequestRows requests={items} />
          ) : (
            <Empty icon={HandCoins} title="No requests yet">
              Ask for money with a link or a QR code. What others ask of you shows here too.
            </Empty>
          )
        }
      </Loaded>
      <ShowMore pages={requests} />
    </Screen>
  );
}
