import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { t } from '../../shared';
import { spacedNumber } from '../kit/customer.words';
import { Headline } from '../kit/fact.views';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import { LinkCard } from './link.card';

export function ReceiveScreen(): ReactElement {
  const { customerNumber } = useAccount().customer;
  return (
    <Screen title={t('requests.receiveMoney')} back="/">
      <Headline>
        <Text c="dimmed">{t('requests.yourCustomerNumber')}</Text>
        <Text fz={36} fw={700} lh={1.1}>
          {spacedNumber(customerNumber)}
        </Text>
      </Headline>
      <LinkCard path={`/send?to=${customerNumber}`} />
      <Text size="sm" c="dimmed" ta="center">
        {t('requests.anyCustomerCanPay')}
      </Text>
    </Screen>
  );
}
