import { Button, Stack, Text } from '@mantine/core';
import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { Link, linkOptions, useParams } from '@tanstack/react-router';
import { ArrowDownLeft, ArrowUpRight } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  Amount,
  api,
  Empty,
  formatDate,
  Loaded,
  rich,
  type Schemas,
  t,
  unwrap,
  wordsFor,
} from '../../shared';
import { useBankCurrencies } from '../bank/bank.hook';
import { amountsWords } from '../exchange/exchange.words';
import { BY_CURSOR, PAGE_SIZE } from '../kit/page.options';
import { Disc, Row, Rows, ShowMore } from '../kit/row.views';
import { Screen, Section } from '../kit/screen.view';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { BalanceCard } from './balance.card';
import { currencyName } from './currency.words';
import { StatementForm } from './statement.form';

export function WalletScreen(): ReactElement {
  const { id } = useParams({ from: '/customer/wallets/$id' });
  const { wallets, canWithdraw, exchangeable } = useAccount();
  const bank = useBankCurrencies();
  const wallet = wallets.find((each) => each.id === id);
  if (!wallet) return <Screen title={t('wallets.wallet')} lead={t('wallets.youHaveNoWallet')} back="/" />;
  const search = { currency: wallet.currency };
  return (
    <Screen title={currencyName(wallet.currency)} back="/">
      <BalanceCard wallet={wallet} />
      {wallet.status === 'Active' && (
        <div className="pair">
          <Button size="md" renderRoot={(props) => <Link to="/send" search={search} {...props} />}>
            {t('home.send')}
          </Button>
          {canWithdraw && (
            <Button
              size="md"
              variant="default"
              renderRoot={(props) => <Link to="/withdraw" search={search} {...props} />}
            >
              {t('home.withdraw')}
            </Button>
          )}
          {exchangeable.includes(wallet.currency) && (
            <Button
              size="md"
              variant="default"
              renderRoot={(props) => <Link to="/exchange" search={search} {...props} />}
            >
              {t('exchange.action')}
            </Button>
          )}
          {bank.data?.some(({ currency, takesTopUps }) => takesTopUps && currency === wallet.currency) && (
            <Button
              size="md"
              variant="default"
              renderRoot={(props) => <Link to="/add-money" search={search} {...props} />}
            >
              {t('bank.addMoney')}
            </Button>
          )}
        </div>
      )}
      <Section title={t('wallets.statement')}>
        <StatementForm wallet={wallet} />
      </Section>
      <Section title={t('wallets.moneyInOut')}>
        <Entries walletId={id} />
      </Section>
    </Screen>
  );
}

function Entries({ walletId: id }: { walletId: string }): ReactElement {
  const entries = useInfiniteQuery({
    queryKey: [MONEY_KEY, 'entries', id],
    queryFn: async ({ pageParam: cursor }) =>
      (await unwrap(
        api.GET('/api/v1/wallets/{id}/entries', {
          params: { path: { id }, query: { limit: PAGE_SIZE, cursor } },
        }),
      )) as Schemas['EntryPage'],
    ...BY_CURSOR,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
  });
  return (
    <Loaded query={entries}>
      {(items) =>
        items.length === 0 ? (
          <div className="card">
            <Empty title={t('wallets.noMoneyHasMoved')} />
          </div>
        ) : (
          <Stack>
            <Rows>
              {items.map((entry) => (
                <EntryRow key={entry.id} entry={entry} />
              ))}
            </Rows>
            <ShowMore pages={entries} />
          </Stack>
        )
      }
    </Loaded>
  );
}

/** Both amounts of an exchange, or of its reversal. An entry has only the one in its own currency. */
function useExchanged({ type, transactionId: id }: Schemas['Entry']): string | undefined {
  const { data } = useQuery({
    queryKey: ['exchanged', id],
    queryFn: () => unwrap(api.GET('/api/v1/transactions/{id}', { params: { path: { id } } })),
    enabled: type === 'Exchange' || type === 'Reversal',
    staleTime: Infinity,
  });
  if (!data?.toAmount || !data.toCurrency) return undefined;
  return amountsWords({ ...data, toAmount: data.toAmount, toCurrency: data.toCurrency });
}

function EntryRow({ entry }: { entry: Schemas['Entry'] }): ReactElement {
  const { amount, balanceAfter, currency, type, createdAt, transactionId } = entry;
  const isOut = amount.startsWith('-');
  const exchanged = useExchanged(entry);
  const reversal = exchanged ? 'exchange.reversed' : isOut ? 'entryType.Reversal' : 'activity.refund';
  return (
    <Row
      link={linkOptions({ to: '/activity/$id', params: { id: transactionId } })}
      disc={<Disc of={isOut ? ArrowUpRight : ArrowDownLeft} colour={isOut ? undefined : 'green'} />}
      title={
        wordsFor(type === 'Reversal' ? reversal : `entryType.${type}`) ??
        (isOut ? t('wallets.moneyOut') : t('wallets.moneyIn'))
      }
      detail={exchanged ? `${exchanged} · ${formatDate(createdAt)}` : formatDate(createdAt)}
      end={
        <>
          <Amount value={amount} currency={currency} signed c={isOut ? undefined : 'green'} />
          <Text span size="xs" c="dimmed">
            {rich('wallets.balanceAmount', { amount: <Amount value={balanceAfter} currency={currency} /> })}
          </Text>
        </>
      }
    />
  );
}
