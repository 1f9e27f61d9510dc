import { Button } from '@mantine/core';
import { Link, useLocation } from '@tanstack/react-router';
import type { ReactNode } from 'react';
import { formatMoney, t } from '../../shared';
import { difference, exceeds } from '../payments/sum.rules';
import { useAccount } from '../shell/account.context';
import { buyable, isInDebt, sellable } from './exchange.rules';

declare module '@tanstack/react-router' {
  interface HistoryState {
    /** The payment that an exchange is for. It is not in the address, so that no link can pass another off as it. */
    payment?: { to: string; search: object };
  }
}

interface ExchangeOfferProps {
  total: string;
  currency: string;
  /** The path of the payment's screen. */
  screen: string;
}

/** Leads to an exchange for what a payment lacks, if the customer has another currency to buy it with. */
export function ExchangeOffer({ total, currency, screen }: ExchangeOfferProps): ReactNode {
  const account = useAccount();
  const { search } = useLocation();
  const wallet = account.wallets.find((each) => each.currency === currency);
  const toAmount = difference(total, wallet?.availableBalance ?? '0', currency);
  const canGet = buyable(account).includes(currency) && wallet?.status !== 'Frozen';
  const canPay =
    !isInDebt(account) && sellable(account).some((each) => each.hasMoney && each.currency !== currency);
  if (!exceeds(toAmount, '0') || !canGet || !canPay) return null;
  return (
    <Button
      size="md"
      variant="light"
      renderRoot={(props) => (
        <Link
          to="/exchange"
          search={{ toCurrency: currency, toAmount }}
          state={{ payment: { to: screen, search } }}
          {...props}
        />
      )}
    >
      {t('exchange.getAmount', { amount: formatMoney(toAmount, currency) })}
    </Button>
  );
}
