import { Alert, Anchor, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, linkOptions } from '@tanstack/react-router';
import { ArrowUp, CircleHelp, HandCoins, Landmark, Plus, QrCode } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Amount, api, Empty, formatDate, Loaded, StatusBadge, unwrap, useUnsettled } from '../../shared';
import { TransactionRows } from '../activity/transaction.rows';
import { spacedNumber } from '../kit/customer.words';
import { SLOW_MS } from '../kit/page.options';
import { Disc, Row, Rows } from '../kit/row.views';
import { Screen, Section } from '../kit/screen.view';
import { RequestRows } from '../requests/request.rows';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { BalanceCard } from '../wallets/balance.card';
import { currencyName, currencySign } from '../wallets/currency.words';

const ACTIONS = [
  { to: '/send', label: 'Send', icon: ArrowUp },
  { to: '/requests/new', label: 'Request', icon: HandCoins },
  { to: '/receive', label: 'Receive', icon: QrCode },
  { to: '/withdraw', label: 'Withdraw', icon: Landmark },
] as const;

export function HomeScreen(): ReactElement {
  const { customer, wallets, canWithdraw } = useAccount();
  const main = wallets.find(({ status }) => status !== 'Closed');
  return (
    <Screen title={`Hello, ${customer.firstName}`}>
      {useUnsettled().map(({ key, slot, summary }) => (
        <Alert
          key={key}
          color="yellow"
          icon={<CircleHelp size={20} />}
          title="We do not know yet if this went through"
        >
          <Text size="sm">{summary}</Text>
          <Anchor component={Link} to={slot} size="sm" fw={600} c="inherit" underline="always">
            Find out
          </Anchor>
        </Alert>
      ))}
      {main && (
        <BalanceCard wallet={main}>
          <Text size="sm" mt="lg">
            Your number <b>{spacedNumber(customer.customerNumber)}</b>
          </Text>
        </BalanceCard>
      )}
      <div className="actions">
        {ACTIONS.filter(({ to }) => canWithdraw || to !== '/withdraw').map(({ to, label, icon }) => (
          <Link key={to} to={to}>
            <Disc of={icon} colour="brand" />
            {label}
          </Link>
        ))}
      </div>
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
    <Section title="Wallets and statements">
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
        <Row link={linkOptions({ to: '/wallets/new' })} disc={<Disc of={Plus} />} title="Add a currency" />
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
          params: { query: { role: 'payer', status: 'Open', limit: 3 } },
        }),
      ),
    refetchInterval: SLOW_MS,
  });
  const unpaid = data?.items.filter(({ isBeingPaid }) => !isBeingPaid) ?? [];
  if (unpaid.length === 0) return null;
  return (
    <Section title="Waiting for you">
      <RequestRows requests={unpaid} />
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
      See all
    </Anchor>
  );
  return (
    <Section title="Recent activity" action={seeAll}>
      <Loaded query={recent}>
        {({ items }) =>
          items.length > 0 ? (
            <TransactionRows transactions={items} formatWhen={formatDate} />
          ) : (
            <div className="card rows">
              <Empty title="No activity yet">
                Share your number or make a request to get your first payment.
              </Empty>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
