import { Alert, Button, Checkbox, Stack, Text } from '@mantine/core';
import { useMutation, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import {
  api,
  formatMoney,
  hasCode,
  isZero,
  Loaded,
  ProblemAlert,
  type Schemas,
  signOutTo,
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
  const money = left.map(({ balance, currency }) => formatMoney(balance, currency)).join(' and ');
  const mayClose = useAreTooSmall(left);
  // What was agreed to, since a balance can change under the tick.
  const [agreed, setAgreed] = useState<string>();
  const closing = useMutation({
    mutationFn: () =>
      signOutTo('/closed', () =>
        unwrap(api.POST('/api/v1/customers/me/close', { body: { forfeit: left.length > 0 } })),
      ),
  });

  return (
    <Screen title="Close your account" back="/profile">
      <Stack className="card">
        <Text>
          Your wallets will be closed, nobody will be able to pay you, and you will not be able to sign in.
          Only support can open the account again.
        </Text>
        <Text>Download your statements and your data first, if you want to keep them.</Text>
        <Loaded query={mayClose} rows={1}>
          {(may) => (
            <>
              {money && (
                <Alert color="yellow" icon={<CircleAlert size={20} />}>
                  {may
                    ? `You still have ${money}, which is too little to pay the fee for moving it.`
                    : `Your wallets must be empty first. You still have ${money}.`}
                </Alert>
              )}
              {may && (
                <Checkbox
                  size="md"
                  label={
                    money ? `I give up ${money}, and want to close my account` : 'I want to close my account'
                  }
                  checked={agreed === money}
                  onChange={(event) => setAgreed(event.target.checked ? money : undefined)}
                />
              )}
            </>
          )}
        </Loaded>
        <ProblemAlert error={closing.error}>
          {hasCode(closing.error, 'customer_restricted')
            ? 'Your account cannot be closed now. Contact support.'
            : undefined}
        </ProblemAlert>
        <Button
          size="md"
          color="red"
          disabled={agreed !== money}
          loading={closing.isPending || closing.isSuccess}
          onClick={() => closing.mutate()}
        >
          Close my account
        </Button>
      </Stack>
    </Screen>
  );
}
