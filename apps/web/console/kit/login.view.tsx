import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, unwrap, useUser } from '../../shared';
import { Id } from './link.views';

const NAME_KEPT_MS = 600_000;

/** Who did something, by the name in that module's audit trail. Staff who are customers too have none there. */
export function Login({
  id,
  trail = 'transactions',
  unnamed,
}: {
  id: string;
  trail?: 'transactions' | 'wallets' | 'bank';
  /** Stands for a login that has no name there. By default, its id. */
  unnamed?: string;
}): ReactNode {
  const isOwn = id === useUser().id;
  const { data, isPending } = useQuery({
    queryKey: ['login', trail, id],
    queryFn: () =>
      unwrap(api.GET(`/api/v1/admin/${trail}/audit/caller`, { params: { query: { callerId: id } } })),
    enabled: !isOwn,
    staleTime: NAME_KEPT_MS,
  });
  if (isOwn) return 'you';
  if (isPending) return <span data-loading>…</span>;
  return data?.name ? <bdi>{data.name}</bdi> : (unnamed ?? <Id value={id} />);
}
