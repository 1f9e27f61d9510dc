import { Alert, NativeSelect, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useNavigate, useSearch } from '@tanstack/react-router';
import { CircleAlert, Landmark } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, Loaded, type Schemas, t, unwrap } from '../../shared';
import { QrCode } from '../kit/qr-code.view';
import { Screen } from '../kit/screen.view';
import { LimitCards } from '../limits/limit.cards';
import { useAccount } from '../shell/account.context';
import { currencyName } from '../wallets/currency.words';
import { spacedIban } from './account.facts';
import { useBankCurrencies } from './bank.hook';
import { CopyField } from './copy.field';

export function TopUpScreen(): ReactElement {
  return (
    <Screen title={t('bank.addMoney')} back="/">
      <Loaded query={useBankCurrencies()}>
        {(all) => <Choice offered={all.filter((each) => each.takesTopUps).map((each) => each.currency)} />}
      </Loaded>
    </Screen>
  );
}

function Choice({ offered }: { offered: string[] }): ReactElement {
  const asked = useSearch({ from: '/customer/add-money' }).currency;
  const navigate = useNavigate();
  const { wallets } = useAccount();
  const wanted = [asked, ...wallets.map((each) => each.currency), ...offered];
  const currency = wanted.find((each) => each && offered.includes(each));
  if (!currency) return <Empty icon={Landmark} title={t('bank.notOffered')} />;
  // A missing wallet is opened when the money comes. One that is out of use would leave it in Suspense.
  const status = wallets.find((each) => each.currency === currency)?.status ?? 'Active';
  return (
    <>
      {offered.length > 1 && (
        <NativeSelect
          size="md"
          label={t('payments.currency')}
          data={offered.map((value) => ({ value, label: `${value} · ${currencyName(value)}` }))}
          value={currency}
          onChange={({ target }) =>
            void navigate({ to: '/add-money', search: { currency: target.value }, replace: true })
          }
        />
      )}
      {status === 'Active' ? (
        <>
          <LimitCards currencies={[currency]} />
          <Details key={currency} currency={currency} />
        </>
      ) : (
        <Alert color="yellow" icon={<CircleAlert size={20} />}>
          {t(`payments.yourCurrencyWallet${status}`, { currency })}
        </Alert>
      )}
    </>
  );
}

/** The European Payments Council's code for a credit transfer. The empty lines are the amount and the purpose. */
function epcText({ bic, holderName, iban, reference }: Schemas['TopUp']): string {
  return ['BCD', '002', '1', 'SCT', bic, holderName, iban, '', '', reference].join('\n');
}

function Details({ currency }: { currency: string }): ReactElement {
  const details = useQuery({
    queryKey: ['top-up', currency],
    queryFn: () => unwrap(api.GET('/api/v1/bank/top-up', { params: { query: { currency } } })),
    // An account that has been replaced since the last visit must not be shown, even for a moment.
    gcTime: 0,
  });
  return (
    <Loaded query={details} rows={5}>
      {(topUp) => (
        <>
          <Text>{t('bank.sendFromYourBank', { currency })}</Text>
          <Stack className="card" gap="sm">
            <CopyField label={t('bank.accountHolder')} value={topUp.holderName} />
            <CopyField label={t('bank.iban')} value={topUp.iban} format={spacedIban} />
            <CopyField label={t('bank.accountNumber')} value={topUp.accountNumber} />
            <CopyField label={t('bank.routingNumber')} value={topUp.routingNumber} />
            <CopyField label={t('bank.bic')} value={topUp.bic} />
            <CopyField label={t('bank.reference')} value={topUp.reference} />
            <Alert color="yellow" role="note" p="sm">
              <b>{t('bank.alwaysGiveReference')}</b> {t('bank.withoutReference')}
            </Alert>
          </Stack>
          {currency === 'EUR' && topUp.iban && (
            <Stack className="card" gap="sm">
              <QrCode text={epcText(topUp)} label={t('bank.qrCode')} />
              <Text size="sm" c="dimmed" ta="center">
                {t('bank.scanIt')}
              </Text>
            </Stack>
          )}
        </>
      )}
    </Loaded>
  );
}
