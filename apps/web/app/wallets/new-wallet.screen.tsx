import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { Coins } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, Loaded, ProblemAlert, unwrap } from '../../shared';
import { Disc, Row, Rows } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { useAccount, WALLETS_KEY } from '../shell/account.context';
import { currencyName, currencySign } from './currency.words';

export function NewWalletScreen(): ReactElement {
  const { wallets } = useAccount();
  const queryClient = useQueryClient();
  const navigate = useNavigate();
  const offered = useQuery({
    queryKey: ['currencies'],
    queryFn: () => unwrap(api.GET('/api/v1/wallets/currencies')),
    select: ({ items }) =>
      items.filter((currency) => !wallets.some((wallet) => wallet.currency === currency)),
  });
  const opening = useMutation({
    mutationFn: (currency: string) => unwrap(api.POST('/api/v1/wallets', { body: { currency } })),
    onSuccess: async ({ id }) => {
      await queryClient.invalidateQueries({ queryKey: WALLETS_KEY });
      await navigate({ to: '/wallets/$id', params: { id }, replace: true });
    },
  });
  return (
    <Screen
      title="Add a currency"
      lead="Each currency has a wallet of its own, under your one number."
      back="/"
    >
      <ProblemAlert error={opening.error} />
      <Loaded query={offered}>
        {(currencies) =>
          currencies.length === 0 ? (
            <Empty icon={Coins} title="You have every currency that is offered" />
          ) : (
            <Rows>
              {currencies.map((currency) => (
                <Row
                  key={currency}
                  disc={<Disc of={currencySign(currency)} />}
                  title={currencyName(currency)}
                  detail={currency}
                  isBusy={opening.isPending && opening.variables === currency}
                  onClick={() => opening.mutate(currency)}
                />
              ))}
            </Rows>
          )
        }
      </Loaded>
    </Screen>
  );
}
