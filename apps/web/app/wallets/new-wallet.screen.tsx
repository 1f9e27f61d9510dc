import { useQuery } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { Coins } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, Loaded, ProblemAlert, t, unwrap } from '../../shared';
import { Disc, Row, Rows } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import { currencyName, currencySign } from './currency.words';
import { useWalletOpening } from './opening.hook';

export function NewWalletScreen(): ReactElement {
  const { wallets } = useAccount();

  const navigate = useNavigate();
  const offered = useQuery({
    queryKey: ['currencies'],
    queryFn: () => unwrap(api.GET('/api/v1/wallets/currencies')),
    select: ({ items }) =>
      items.filter((currency) => !wallets.some((wallet) => wallet.currency === currency)),
  });
  const opening = useWalletOpening();
  const open = (currency: string): void =>
    opening.mutate(currency, {
      onSuccess: ({ id }) => void navigate({ to: '/wallets/$id', params: { id }, replace: true }),
    });
  return (
    <Screen title={t('home.addACurrency')} lead={t('wallets.eachCurrencyHasWallet')} back="/">
      <ProblemAlert error={opening.error} />
      <Loaded query={offered}>
        {(currencies) =>
          currencies.length === 0 ? (
            <Empty icon={Coins} title={t('wallets.youHaveEveryCurrency')} />
          ) : (
            <Rows>
              {currencies.map((currency) => (
                <Row
                  key={currency}
                  disc={<Disc of={currencySign(currency)} />}
                  title={currencyName(currency)}
                  detail={currency}
                  isBusy={opening.isPending && opening.variables === currency}
                  onClick={() => open(currency)}
                />
              ))}
            </Rows>
          )
        }
      </Loaded>
    </Screen>
  );
}
