import { Alert, Button, Stack, Text } from '@mantine/core';
import { useNavigate } from '@tanstack/react-router';
import { CircleAlert, Landmark } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import {
  Amount,
  type Confirmation,
  ConfirmButton,
  failureWords,
  formatMoney,
  hasCode,
  isZero,
  ProblemAlert,
  rich,
  type Schemas,
  t,
  UnknownOutcome,
} from '../../shared';
import { AccountFacts } from '../bank/account.facts';
import { ExchangeOffer } from '../exchange/exchange.offer';
import { initialsOf, nameOr, spacedNumber } from '../kit/customer.words';
import { Fact, Facts, Headline, HeadlineAmount } from '../kit/fact.views';
import { Disc } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import { useWalletOpening } from '../wallets/opening.hook';
import type { Payment, PaymentSteps } from './payment.hook';
import { difference, exceeds } from './sum.rules';

interface PaymentFlowProps {
  title: string;
  back: string;
  steps: PaymentSteps;
  /** Why it can no longer be made. */
  ended?: string;
  /** The first step, which asks for a quote. */
  children: ReactNode;
}

export function PaymentFlow({ title, back, steps, ended, children }: PaymentFlowProps): ReactElement {
  const { quote, confirmation } = steps;
  const { state } = confirmation;
  if (state.status === 'unknown') return <UnknownScreen confirmation={confirmation} />;
  if (quote.isSuccess)
    return <Review payment={quote.variables} price={quote.data} steps={steps} ended={ended} />;
  return (
    <Screen title={title} back={back}>
      <ProblemAlert error={state.status === 'refused' && state.error} />
      {children}
    </Screen>
  );
}

export function UnknownScreen({ confirmation }: { confirmation: Confirmation<unknown> }): ReactElement {
  const navigate = useNavigate();
  // Giving up on it must not end at its filled-in form, but where it would be listed.
  const forget = (): void => {
    confirmation.forget();
    void navigate({ to: '/activity', replace: true });
  };
  return (
    <Screen title={t('payments.outcomeUnknown')} back="/">
      <UnknownOutcome confirmation={{ ...confirmation, forget }} among={t('payments.yourActivity')} />
    </Screen>
  );
}

/** What the ledger would refuse, said before the person confirms. */
export function obstacleOf(
  wallet: Schemas['Wallet'] | undefined,
  total: string,
  currency: string,
): string | undefined {
  if (!wallet) return t('payments.youHaveNoWallet', { currency });
  if (wallet.status === 'Frozen') return t('payments.yourCurrencyWalletFrozen', { currency });
  if (wallet.status === 'Closed') return t('payments.yourCurrencyWalletClosed', { currency });
  if (!exceeds(total, wallet.availableBalance)) return undefined;
  return t('payments.youNeedAmountMore', {
    amount: formatMoney(difference(total, wallet.availableBalance, currency), currency),
  });
}

interface ReviewProps extends Pick<PaymentFlowProps, 'steps' | 'ended'> {
  payment: Payment;
  price: Schemas['Quote'];
}

function Review({ payment, price, steps, ended }: ReviewProps): ReactElement {
  const opening = useWalletOpening();
  const {
    amount,
    currency,
    description,
    receiverCustomerNumber: number,
    destination = '',
    account,
    path,
    body,
  } = payment;
  const { quote, confirmation } = steps;
  const { state } = confirmation;
  const { wallets } = useAccount();
  const wallet = wallets.find((each) => each.currency === currency);
  const receiver = number ? nameOr(price.receiverName, number) : (account?.name ?? destination);
  const isBusy = state.status === 'sending' || state.status === 'done';
  const refusal = state.status === 'refused' && state.error;
  const isInDebt = !number && wallets.some(({ availableBalance }) => availableBalance.startsWith('-'));
  const ofWallet = isInDebt ? failureWords('customer_in_debt') : obstacleOf(wallet, price.total, currency);
  const obstacle = isBusy ? undefined : (ended ?? ofWallet);
  // A request is paid whole, or not at all.
  const most = obstacle && !isInDebt && wallet?.status === 'Active' && 'amount' in body && price.maxAmount;
  const what = { amount: formatMoney(amount, currency), receiver };
  const summary = number
    ? t('payments.sendAmountReceiver', what)
    : t('payments.withdrawAmountReceiver', what);
  const goBack = (): void => {
    if (isBusy) return;
    confirmation.reset();
    history.back();
  };
  const quoteAgain = (changes: { amount?: string } = {}): void => {
    confirmation.reset();
    quote.mutate({ ...payment, ...changes, body: { ...body, ...changes } });
  };

  return (
    <Screen title={t('payments.checkAndConfirm')} back={goBack}>
      <Headline>
        <Disc large colour="brand" of={number ? initialsOf(receiver) : Landmark} />
        <HeadlineAmount value={amount} currency={currency} />
        <Text c="dimmed">
          {rich('payments.toReceiver', {
            receiver: (
              <Text component="bdi" fw={600} c="var(--mantine-color-text)">
                {receiver}
              </Text>
            ),
          })}
        </Text>
      </Headline>
      <Facts>
        <Fact label={t('activity.customerNumber')}>{number && spacedNumber(number)}</Fact>
        {account && <AccountFacts account={account} />}
        <Fact label={t('activity.note')}>{description}</Fact>
        <Fact label={number ? t('payments.theyGet') : t('payments.paidOut')}>
          <Amount value={amount} currency={currency} />
        </Fact>
        <Fact label={t('activity.fee')}>
          {isZero(price.fee) ? t('activity.noFee') : <Amount value={price.fee} currency={currency} />}
        </Fact>
        <Fact label={t('payments.youPay')} isTotal>
          <Amount value={price.total} currency={currency} />
        </Fact>
      </Facts>
      <Stack gap="sm">
        <ProblemAlert error={refusal} />
        {obstacle && !refusal && (
          <Alert color="yellow" icon={<CircleAlert size={20} />}>
            {obstacle}
          </Alert>
        )}
        {obstacle && !ended && (
          <ExchangeOffer total={price.total} currency={currency} screen={steps.screen} />
        )}
        {most && !isZero(most) && exceeds(amount, most) && (
          <Button size="md" variant="default" onClick={() => quoteAgain({ amount: most })}>
            {t('payments.changeToAmount', { amount: formatMoney(most, currency) })}
          </Button>
        )}
        <ProblemAlert error={opening.error} />
        {!wallet && (
          <Button
            size="md"
            variant="default"
            loading={opening.isPending}
            onClick={() => opening.mutate(currency)}
          >
            {t('payments.addWalletInCurrency', { currency })}
          </Button>
        )}
        {hasCode(refusal, 'fee_changed') ? (
          <Button key="quote" size="lg" fz="md" variant="default" onClick={() => quoteAgain()}>
            {t('payments.seeNewFee')}
          </Button>
        ) : (
          <ConfirmButton
            // A tap that was meant for a button above must not land here once that has gone.
            key={obstacle}
            size="lg"
            fz="md"
            loading={isBusy}
            disabled={!!obstacle}
            onClick={() => confirmation.confirm({ path, body: { ...body, maxFee: price.fee }, summary })}
          >
            {number ? t('payments.confirmAndSend') : t('payments.confirmAndWithdraw')}
          </ConfirmButton>
        )}
        <Text size="xs" c="dimmed" ta="center">
          {number ? t('payments.onceItHasArrived') : t('payments.onceItWithBank')}
        </Text>
      </Stack>
    </Screen>
  );
}
