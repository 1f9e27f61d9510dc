import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { spacedNumber } from '../kit/customer.words';
import { Headline } from '../kit/fact.views';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import { LinkCard } from './link.card';

export function ReceiveScreen(): ReactElement {
  const { customerNumber } = useAccount().customer;
  return (
    <Screen title="Receive money" back="/">
      <Headline>
        <Text c="dimmed">Your customer number</Text>
        <Text fz={36} fw={700} lh={1.1}>
          {spacedNumber(customerNumber)}
        </Text>
      </Headline>
      <LinkCard path={`/send?to=${customerNumber}`} />
      <Text size="sm" c="dimmed" ta="center">
        Any customer can pay you with this number, link or code. They see your first name and an initial.
      </Text>
    </Screen>
  );
}
