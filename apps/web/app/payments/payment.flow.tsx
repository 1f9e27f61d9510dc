import { Alert, Button, Stack, Text } from '@mantine/core';
import { CircleAlert, Landmark } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import {
  Amount,
  failureWords,
  formatMoney,
  hasCode,
  isZero,
  ProblemAlert,
  type Schemas,
  UnknownOutcome,
} from '../../shared';
import { initialsOf, nameOr, spacedNumber } from '../kit/customer.words';
import { Fact, Facts, Headline, HeadlineAmount } from '../kit/fact.views';
import { Disc } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import type { Payment, PaymentSteps } from './payment.hook';
import { difference, exceeds } from './sum.rules';

interface PaymentFlowProps {
  title: string;
  back: string;
  steps: PaymentSteps;
  /** The first step, which asks for a quote. */
  children: ReactNode;
}

export function PaymentFlow({ title, back, steps, children }: PaymentFlowProps): ReactElement {
  const { quote, confirmation } = steps;
  const { state } = confirmation;
  if (state.status === 'unknown') {
    // Giving up on it must not end at its "Confirm" button.
    const forget = (): void => {
      quote.reset();
      confirmation.forget();
    };
    return (
      <Screen title="Outcome unknown" back="/">
        <UnknownOutcome confirmation={{ ...confirmation, forget }} />
      </Screen>
    );
  }
  if (quote.isSuccess) return <Review payment={quote.variables} price={quote.data} steps={steps} />;
  return (
    <Screen title={title} back={back}>
      <ProblemAlert error={state.status === 'refused' && state.error} />
      {children}
    </Screen>
  );
}

/** What the ledger would refuse, said before the person confirms. */
function obstacleOf(
  wallet: Schemas['Wallet'] | undefined,
  total: string,
  currency: string,
): string | undefined {
  if (!wallet) return `You have no wallet in ${currency}.`;
  if (wallet.status !== 'Active') return `Your ${currency} wallet is ${wallet.status.toLowerCase()}.`;
  if (!exceeds(total, wallet.availableBalance)) return undefined;
  return `You need ${formatMoney(difference(total, wallet.availableBalance, currency), currency)} more for this.`;
}

function Review({
  payment,
  price,
  steps,
}: {
  payment: Payment;
  price: Schemas['Quote'];
  steps: PaymentSteps;
}): ReactElement {
  const {
    amount,
    currency,
    description,
    receiverCustomerNumber: number,
    destination = '',
    path,
    body,
  } = payment;
  const { quote, confirmation } = steps;
  const { state } = confirmation;
  const { wallets } = useAccount();
  const wallet = wallets.find((each) => each.currency === currency);
  const receiver = number ? nameOr(price.receiverName, number) : destination;
  const isBusy = state.status === 'sending' || state.status === 'done';
  const refusal = state.status === 'refused' && state.error;
  const isInDebt = !number && wallets.some(({ availableBalance }) => availableBalance.startsWith('-'));
  const obstacle = isBusy
    ? undefined
    : isInDebt
      ? failureWords('customer_in_debt')
      : obstacleOf(wallet, price.total, currency);
  // A request is paid whole, or not at all.
  const most = obstacle && !isInDebt && wallet?.status === 'Active' && 'amount' in body && price.maxAmount;
  const summary = `${number ? 'Send' : 'Withdraw'} ${formatMoney(amount, currency)} to ${receiver}`;
  const goBack = (): void => {
    if (isBusy) return;
    confirmation.reset();
    quote.reset();
  };
  const quoteAgain = (changes: { amount?: string } = {}): void => {
    confirmation.reset();
    quote.mutate({ ...payment, ...changes, body: { ...body, ...changes } });
  };

  return (
    <Screen title="Check and confirm" back={goBack}>
      <Headline>
        <Disc large colour="brand" of={number ? initialsOf(receiver) : Landmark} />
        <HeadlineAmount value={amount} currency={currency} />
        <Text c="dimmed">
          to{' '}
          <Text component="bdi" fw={600} c="var(--mantine-color-text)">
            {receiver}
          </Text>
        </Text>
      </Headline>
      <Facts>
        <Fact label="Customer number">{number && spacedNumber(number)}</Fact>
        <Fact label="Note">{description}</Fact>
        <Fact label={number ? 'They get' : 'Paid out'}>
          <Amount value={amount} currency={currency} />
        </Fact>
        <Fact label="Fee">
          {isZero(price.fee) ? 'No fee' : <Amount value={price.fee} currency={currency} />}
        </Fact>
        <Fact label="You pay" isTotal>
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
        {most && !isZero(most) && exceeds(amount, most) && (
          <Button size="md" variant="default" onClick={() => quoteAgain({ amount: most })}>
            Change to {formatMoney(most, currency)}
          </Button>
        )}
        {hasCode(refusal, 'fee_changed') ? (
          <Button key="quote" size="lg" fz="md" variant="default" onClick={() => quoteAgain()}>
            See the new fee
          </Button>
        ) : (
          <Button
            size="lg"
            fz="md"
            loading={isBusy}
            disabled={!!obstacle}
            // The second half of a double click on the step before must not land here.
            onClick={({ detail }) => {
              if (detail <= 1) confirmation.confirm({ path, body: { ...body, maxFee: price.fee }, summary });
            }}
          >
            {number ? 'Confirm and send' : 'Confirm and withdraw'}
          </Button>
        )}
        <Text size="xs" c="dimmed" ta="center">
          {number
            ? 'Once it has arrived, you cannot take it back.'
            : 'Once it is with the bank, you cannot cancel it.'}
        </Text>
      </Stack>
    </Screen>
  );
}
