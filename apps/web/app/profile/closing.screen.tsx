import { Alert, Button, Checkbox, Stack, Text } from '@mantine/core';
import { useMutation, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import {
  api,
  ApiProblem,
  expectEnd,
  formatMoney,
  isZero,
  Loaded,
  pageLanguage,
  ProblemAlert,
  type Schemas,
  signOutTo,
  t,
  unwrap,
} from '../../shared';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';

/** Whether each of these balances is too small to send or withdraw, so that the customer may give it up. */
function useAreTooSmall(wallets: Schemas['Wallet'][]): UseQueryResult<boolean> {
  const types = useAccount().canWithdraw ? (['Transfer', 'Withdrawal'] as const) : (['Transfer'] as const);
  return useQuery({
    queryKey: [
      'too-small',
      wallets.map(({ currency, balance, availableBalance }) => [currency, balance, availableBalance]),
    ],
    queryFn: async () => {
      for (const { currency, balance, availableBalance } of wallets) {
        if (balance !== availableBalance || balance.startsWith('-')) return false;
        for (const type of types) {
          const { maxAmount } = await unwrap(
            api.POST('/api/v1/transactions/quote', { body: { type, amount: '1', currency } }),
          );
          if (maxAmount === null || !isZero(maxAmount)) return false;
        }
      }
      return true;
    },
    // Quotes are limited.
    staleTime: 60_000,
  });
}

export function ClosingScreen(): ReactElement {
  const left = useAccount().wallets.filter(({ balance }) => !isZero(balance));
  const money = new Intl.ListFormat(pageLanguage()).format(
    left.map(({ balance, currency }) => formatMoney(balance, currency)),
  );
  const isHeld = left.some(({ balance, availableBalance }) => balance !== availableBalance);
  const mayClose = useAreTooSmall(left);
  // What was agreed to, since a balance can change under the tick.
  const [agreed, setAgreed] = useState<string>();
  const closing = useMutation({
    mutationFn: () =>
      signOutTo('/closed', () =>
        unwrap(api.POST('/api/v1/customers/me/close', { body: { forfeit: left.length > 0 } })),
      ),
    onMutate: () => expectEnd(t('profile.youAskedCloseYour')),
    onError: (error) =>
      error instanceof ApiProblem && error.isRefusal && error.status !== 401 && expectEnd(undefined),
  });
  const isUnknown = closing.error instanceof ApiProblem && !closing.error.isRefusal;

  return (
    <Screen title={t('profile.closeYourAccount')} back="/profile">
      <Stack className="card">
        <Text>{t('profile.yourWalletsWillBe')}</Text>
        <Text>{t('profile.downloadYourStatementsYour')}</Text>
        <Loaded query={mayClose} rows={1}>
          {(may) => (
            <>
              {money && (
                <Alert color="yellow" icon={<CircleAlert size={20} />}>
                  {may
                    ? t('profile.youStillHaveMoney', { money })
                    : isHeld
                      ? t('customerError.open_work')
                      : t('profile.yourWalletsMustBe', { money })}
                </Alert>
              )}
              {may && (
                <Checkbox
                  size="md"
                  label={money ? t('profile.iGiveUpMoney', { money }) : t('profile.iWantCloseMy')}
                  checked={agreed === money}
                  onChange={(event) => setAgreed(event.target.checked ? money : undefined)}
                />
              )}
            </>
          )}
        </Loaded>
        <ProblemAlert error={closing.error}>{isUnknown ? t('profile.weDoNotKnow') : undefined}</ProblemAlert>
        <Button
          size="md"
          color="red"
          disabled={agreed !== money}
          loading={closing.isPending || closing.isSuccess}
          onClick={() => closing.mutate()}
        >
          {t('profile.closeMyAccount')}
        </Button>
      </Stack>
    </Screen>
  );
}
