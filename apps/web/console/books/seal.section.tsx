import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, DateTime, Loaded, unwrap } from '../../shared';
import { Facts, Nothing, Section } from '../kit/page.views';

export function SealSection(): ReactElement {
  const query = useQuery({
    queryKey: ['last seal'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/wallets/seals', { params: { query: { limit: 1 } } })),
    refetchInterval: 10_000,
  });
  return (
    <Section
      title="The last seal"
      description="Keep a copy of its head. With that, an operator can prove that the ledger up to here is untouched."
    >
      <Loaded query={query} rows={2}>
        {({ items: [seal] }) =>
          seal ? (
            <Facts
              facts={{
                Block: String(seal.number),
                Sealed: <DateTime value={seal.sealedAt} />,
                Head: <code style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>{seal.head}</code>,
              }}
            />
          ) : (
            <Nothing>Nothing has been sealed yet.</Nothing>
          )
        }
      </Loaded>
    </Section>
  );
}
