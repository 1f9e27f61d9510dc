import { Alert, Button, Stack, Text } from '@mantine/core';
import { useLocation, useNavigate, useSearch } from '@tanstack/react-router';
import { ArrowLeftRight, CircleAlert } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import {
  Amount,
  amountText,
  type Confirmation,
  ConfirmButton,
  Empty,
  formatMoney,
  formatRate,
  hasCode,
  Loading,
  ProblemAlert,
  type Schemas,
  t,
  useConfirmation,
} from '../../shared';
import { Fact, Facts } from '../kit/fact.views';
import { Screen } from '../kit/screen.view';
import { obstacleOf, UnknownScreen } from '../payments/payment.flow';
import { movesMoney } from '../payments/payment.hook';
import { type Account, useAccount } from '../shell/account.context';
import { type Draft, ExchangeFields, termsOf } from './exchange.fields';
import { buyable, isInDebt, sellable } from './exchange.rules';
import { exchangeProblemWords } from './exchange.words';
import { type Quote, useQuote } from './quote.hook';

type Asked = Partial<Record<'currency' | 'toCurrency' | 'toAmount', string>>;

/** What the address asks for, as far as the customer can have it. Nothing, if they have no two currencies to choose. */
function draftOf(account: Account, asked: Asked): Draft | undefined {
  const sources = sellable(account).map((each) => each.currency);
  const currency =
    sources.find((each) => each === asked.currency) ??
    sources.find((each) => each !== asked.toCurrency) ??
    sources[0];
  const targets = buyable(account).filter((each) => each !== currency);
  const toCurrency = targets.find((each) => each === asked.toCurrency) ?? targets[0];
  if (!currency || !toCurrency) return undefined;
  const typed = toCurrency === asked.toCurrency ? amountText(asked.toAmount ?? '') : '';
  return { currency, toCurrency, side: typed ? 'toAmount' : 'amount', typed };
}

export function ExchangeScreen(): ReactElement {
  const navigate = useNavigate();
  const { payment } = useLocation().state;
  const first = draftOf(useAccount(), useSearch({ from: '/customer/exchange' }));
  const [edited, setDraft] = useState<Draft>();
  const draft = edited ?? first;
  const confirmation = useConfirmation<Schemas['Transaction']>(
    '/exchange',
    // What is settled here may be another screen's payment, to which nothing must lead back.
    ({ id, type }) =>
      navigate({
        to: '/activity/$id',
        params: { id },
        state: type === 'Exchange' ? { payment } : {},
        replace: true,
      }),
    movesMoney,
  );
  if (confirmation.state.status === 'unknown') return <UnknownScreen confirmation={confirmation} />;
  return (
    <Screen
      title={t('exchange.title')}
      lead={payment && t('exchange.forYourPayment')}
      back={payment ? () => void navigate({ ...payment, replace: true }) : '/'}
    >
      {draft ? (
        <Exchange draft={draft} setDraft={setDraft} confirmation={confirmation} />
      ) : (
        <Empty icon={ArrowLeftRight} title={t('exchange.notOffered')} />
      )}
    </Screen>
  );
}

/** What the ledger would refuse, said before the person confirms. */
function exchangeObstacleOf(account: Account, { amount, currency, toCurrency }: Quote): string | undefined {
  const walletIn = (code: string): Schemas['Wallet'] | undefined =>
    account.wallets.find((each) => each.currency === code);
  if (isInDebt(account)) return t('exchangeError.customer_in_debt');
  if (walletIn(toCurrency)?.status === 'Frozen')
    return t('payments.yourCurrencyWalletFrozen', { currency: toCurrency });
  return obstacleOf(walletIn(currency), amount, currency);
}

interface ExchangeProps {
  draft: Draft;
  setDraft: (draft: Draft) => void;
  confirmation: Confirmation<unknown>;
}

function Exchange({ draft, setDraft, confirmation }: ExchangeProps): ReactElement {
  const account = useAccount();
  const { state } = confirmation;
  const isBusy = state.status === 'sending' || state.status === 'done';
  const refusal = state.status === 'refused' && state.error;
  // The end of a confirmation has all queries read again, so a refused quote is replaced too.
  const { quote, secondsLeft, isRenewed, isAsking, error, renew } = useQuote(termsOf(draft), isBusy);
  const obstacle = quote && !isBusy ? exchangeObstacleOf(account, quote) : undefined;
  const isOvertaken = hasCode(refusal, 'quote_expired');
  const problem = error || (!(isOvertaken && quote) && refusal);

  const change = (changes: Partial<Draft>): void => {
    confirmation.reset();
    setDraft({ ...draft, ...changes });
  };
  const confirm = ({ id, amount, currency, toAmount, toCurrency }: Quote): void => {
    // The first draft follows the balances, which this is about to change.
    setDraft(draft);
    confirmation.confirm({
      path: '/api/v1/transactions/exchanges',
      body: { quoteId: id },
      summary: t('exchange.summary', {
        amount: formatMoney(amount, currency),
        toAmount: formatMoney(toAmount, toCurrency),
      }),
    });
  };
  return (
    <>
      <ExchangeFields draft={draft} change={change} quote={quote} disabled={isBusy} />
      {quote ? <Price quote={quote} secondsLeft={secondsLeft} /> : isAsking && <Loading rows={3} />}
      <Stack gap="sm">
        <ProblemAlert error={problem}>{exchangeProblemWords(problem)}</ProblemAlert>
        {!!error && (
          <Button size="md" variant="default" onClick={renew}>
            {t('common.tryAgain')}
          </Button>
        )}
        {quote && (isOvertaken || (isRenewed && !refusal)) && (
          <Alert color="blue" role="status">
            {isOvertaken ? t('exchange.overtaken') : t('exchange.renewed')}
          </Alert>
        )}
        {obstacle && !problem && (
          <Alert color="yellow" icon={<CircleAlert size={20} />}>
            {obstacle}
          </Alert>
        )}
        <ConfirmButton
          // A press that was meant for one quote must not confirm the next.
          key={quote?.id}
          size="lg"
          fz="md"
          loading={isBusy}
          disabled={!quote || isAsking || !!obstacle}
          onClick={() => quote && confirm(quote)}
        >
          {t('exchange.confirm')}
        </ConfirmButton>
        <Text size="xs" c="dimmed" ta="center">
          {t('exchange.cannotCancel')}
        </Text>
      </Stack>
    </>
  );
}

function Price({ quote, secondsLeft }: { quote: Quote; secondsLeft: number }): ReactElement {
  const { amount, currency, toAmount, toCurrency, rate, midRate, cost } = quote;
  return (
    <Facts>
      <Fact label={t('exchange.yourRate')}>{formatRate(currency, rate, toCurrency)}</Fact>
      <Fact label={t('exchange.midRate')}>{formatRate(currency, midRate, toCurrency)}</Fact>
      <Fact label={t('exchange.cost')}>
        <Amount value={cost} currency={currency} />
      </Fact>
      <Fact label={t('exchange.timeLeft')}>
        <span role="timer">{t('exchange.seconds', { seconds: secondsLeft })}</span>
      </Fact>
      <Fact label={t('payments.youPay')}>
        <Amount value={amount} currency={currency} />
      </Fact>
      <Fact label={t('exchange.youGet')} isTotal>
        <Amount value={toAmount} currency={toCurrency} />
      </Fact>
    </Facts>
  );
}
