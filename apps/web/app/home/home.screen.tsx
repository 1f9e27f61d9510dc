import { Alert, Anchor, Button, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, linkOptions } from '@tanstack/react-router';
import { ArrowLeftRight, ArrowUp, CircleHelp, HandCoins, Landmark, Plus, QrCode } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import {
  Amount,
  api,
  Empty,
  formatDate,
  Loaded,
  rich,
  StatusBadge,
  t,
  unwrap,
  useUnsettled,
} from '../../shared';
import { TransactionRows } from '../activity/transaction.rows';
import { useBankCurrencies } from '../bank/bank.hook';
import { spacedNumber } from '../kit/customer.words';
import { PAGE_SIZE, SLOW_MS } from '../kit/page.options';
import { Disc, Row, Rows } from '../kit/row.views';
import { Screen, Section } from '../kit/screen.view';
import { RequestRows } from '../requests/request.rows';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { BalanceCard } from '../wallets/balance.card';
import { currencyName, currencySign } from '../wallets/currency.words';

const SHOWN_REQUESTS = 3;
const ACTIONS = [
  { to: '/send', label: t('home.send'), icon: ArrowUp },
  { to: '/requests/new', label: t('home.request'), icon: HandCoins },
  { to: '/receive', label: t('home.receive'), icon: QrCode },
  { to: '/withdraw', label: t('home.withdraw'), icon: Landmark },
  { to: '/exchange', label: t('exchange.action'), icon: ArrowLeftRight },
] as const;

export function HomeScreen(): ReactElement {
  const { customer, wallets, canWithdraw, exchangeable } = useAccount();
  const isOff: Partial<Record<string, boolean>> = {
    '/withdraw': !canWithdraw,
    '/exchange': exchangeable.length === 0,
  };
  const main = wallets.find(({ status }) => status !== 'Closed');
  // Beside the title, so that the row of actions keeps its order when the bank answers late.
  const addMoney = useBankCurrencies().data?.some(({ takesTopUps }) => takesTopUps) && (
    <Button component={Link} to="/add-money" variant="light" leftSection={<Plus size={18} />}>
      {t('bank.addMoney')}
    </Button>
  );
  return (
    <Screen title={t('home.helloName', { name: customer.firstName })} action={addMoney}>
      {useUnsettled().map(({ key, slot, summary }) => (
        <Alert key={key} color="yellow" icon={<CircleHelp size={20} />} title={t('home.weDoNotKnow')}>
          <Text size="sm">{summary}</Text>
          <Anchor component={Link} to={slot} size="sm" fw={600} c="inherit" underline="always">
            {t('home.findOut')}
          </Anchor>
        </Alert>
      ))}
      {main && (
        <BalanceCard wallet={main}>
          <Text size="sm" mt="lg">
            {rich('home.yourNumberNumber', { number: <b>{spacedNumber(customer.customerNumber)}</b> })}
          </Text>
        </BalanceCard>
      )}
      <div className="actions">
        {ACTIONS.filter(({ to }) => !isOff[to]).map(({ to, label, icon }) => (
          <Link key={to} to={to}>
            <Disc of={icon} colour="brand" />
            {label}
          </Link>
        ))}
      </div>
      <Anchor component={Link} to="/protect" size="sm" fw={600} ta="center">
        {t('protect.notYou')}
      </Anchor>
      <RequestsToPay />
      {wallets.length > 1 && <Wallets />}
      <RecentActivity />
      {wallets.length <= 1 && <Wallets />}
    </Screen>
  );
}

function Wallets(): ReactElement {
  const { wallets } = useAccount();
  return (
    <Section title={t('home.walletsAndStatements')}>
      <Rows>
        {wallets.map(({ id, currency, availableBalance, status }) => (
          <Row
            key={id}
            link={linkOptions({ to: '/wallets/$id', params: { id } })}
            disc={<Disc of={currencySign(currency)} />}
            title={currencyName(currency)}
            detail={currency}
            end={
              <>
                <Amount value={availableBalance} currency={currency} />
                {status !== 'Active' && <StatusBadge status={status} />}
              </>
            }
          />
        ))}
        <Row
          link={linkOptions({ to: '/wallets/new' })}
          disc={<Disc of={Plus} />}
          title={t('home.addACurrency')}
        />
      </Rows>
    </Section>
  );
}

function RequestsToPay(): ReactNode {
  const { data } = useQuery({
    queryKey: [MONEY_KEY, 'requests to pay'],
    queryFn: () =>
      unwrap(
        api.GET('/api/v1/payment-requests', {
          params: { query: { role: 'payer', status: 'Open', limit: PAGE_SIZE } },
        }),
      ),
    refetchInterval: SLOW_MS,
  });
  const unpaid = data?.items.filter(({ isBeingPaid }) => !isBeingPaid) ?? [];
  if (unpaid.length === 0) return null;
  const seeAll = (unpaid.length > SHOWN_REQUESTS || data?.nextCursor) && (
    <Anchor
      size="sm"
      fw={600}
      renderRoot={(props) => <Link to="/requests" search={{ show: 'to-pay' }} {...props} />}
    >
      {t('home.seeAllRequests')}
    </Anchor>
  );
  return (
    <Section title={t('home.waitingForYou')} action={seeAll}>
      <RequestRows requests={unpaid.slice(0, SHOWN_REQUESTS)} />
    </Section>
  );
}

function RecentActivity(): ReactElement {
  const recent = useQuery({
    queryKey: [MONEY_KEY, 'recent activity'],
    queryFn: () => unwrap(api.GET('/api/v1/transactions', { params: { query: { limit: 4 } } })),
    refetchInterval: SLOW_MS,
  });
  const seeAll = !!recent.data?.items.length && (
    <Anchor component={Link} to="/activity" size="sm" fw={600}>
      {t('home.seeAll')}
    </Anchor>
  );
  return (
    <Section title={t('home.recentActivity')} action={seeAll}>
      <Loaded query={recent}>
        {({ items }) =>
          items.length > 0 ? (
            <TransactionRows transactions={items} formatWhen={formatDate} />
          ) : (
            <div className="card rows">
              <Empty title={t('activity.noActivityYet')}>{t('home.shareYourNumberOr')}</Empty>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
