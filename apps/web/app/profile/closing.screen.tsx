import { Alert, Button, Checkbox, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { api, formatMoney, hasCode, isZero, ProblemAlert, signOutTo, unwrap } from '../../shared';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';

export function ClosingScreen(): ReactElement {
  const balances = useAccount()
    .wallets.filter(({ balance }) => !isZero(balance))
    .map(({ balance, currency }) => formatMoney(balance, currency));
  const [isSure, setSure] = useState(false);
  const closing = useMutation({
    mutationFn: () =>
      signOutTo('/closed', () => unwrap(api.POST('/api/v1/customers/me/close', { body: {} }))),
  });
  return (
    <Screen title="Close your account" back="/profile">
      <Stack className="card">
        <Text>
          Your wallets will be closed, nobody will be able to pay you, and you will not be able to sign in.
          This cannot be undone.
        </Text>
        <Text>Download your statements and your data first, if you want to keep them.</Text>
        {balances.length > 0 ? (
          <Alert color="yellow" icon={<CircleAlert size={20} />}>
            Your wallets must be empty first. You still have {balances.join(' and ')}.
          </Alert>
        ) : (
          <Checkbox
            size="md"
            label="I want to close my account for good"
            checked={isSure}
            onChange={(event) => setSure(event.target.checked)}
          />
        )}
        <ProblemAlert error={closing.error}>
          {hasCode(closing.error, 'customer_restricted')
            ? 'Your account cannot be closed now. Contact support.'
            : undefined}
        </ProblemAlert>
        <Button
          size="md"
          color="red"
          disabled={!isSure || balances.length > 0}
          loading={closing.isPending || closing.isSuccess}
          onClick={() => closing.mutate()}
        >
          Close my account
        </Button>
      </Stack>
    </Screen>
  );
}
