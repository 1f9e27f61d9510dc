import { TextInput } from '@mantine/core';
import { useSearch } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { fieldProblems, Forbidden, Loading, t } from '../../shared';
import { AccountFields, accountOf, accountProblems } from '../bank/account.fields';
import { useBankCurrencies } from '../bank/bank.hook';
import { useDraft } from '../kit/draft.hook';
import { Form } from '../kit/form.view';
import { useAccount } from '../shell/account.context';
import { MONEY_CHECKS, MoneyFields, moneyOf, useMoneyValues } from './money.fields';
import { PaymentFlow } from './payment.flow';
import { usePayment } from './payment.hook';

export function WithdrawScreen(): ReactElement {
  const { currency = '' } = useSearch({ from: '/customer/withdraw' });
  const { canWithdraw, customer } = useAccount();
  // If that cannot be read, the form asks for a destination, which every currency takes.
  const bank = useBankCurrencies();
  const needsAccount = (values: { currency: string }): boolean =>
    !!bank.data?.some((each) => each.paysOut && each.currency === values.currency);
  const name = [customer.firstName, customer.lastName].join(' ').trim();
  const { form, discard } = useDraft(
    `withdraw:${currency}`,
    { destination: '', name, iban: '', bic: '', ...useMoneyValues(currency) },
    (values) => ({
      ...(needsAccount(values)
        ? accountProblems(values)
        : { destination: values.destination.trim() ? null : t('payments.enterAccountThatBe') }),
      amount: MONEY_CHECKS.amount(values.amount, values),
    }),
  );
  const steps = usePayment('/withdraw', discard);
  const { quote } = steps;

  const askForQuote = (values: typeof form.values): void => {
    const money = moneyOf(values);
    const account = needsAccount(values) ? accountOf(values) : undefined;
    const destination = account?.iban ?? values.destination.trim();
    const body = { ...money, ...(account ? { account } : { destination }) };
    steps.confirmation.reset();
    quote.mutate(
      { ...money, destination, account, path: '/api/v1/transactions/withdrawals', body },
      {
        onError: (error) => {
          const problems = fieldProblems(error);
          form.setErrors({ ...problems, iban: account && problems.destination });
        },
      },
    );
  };

  return (
    <PaymentFlow title={t('home.withdraw')} back="/" steps={steps}>
      {!canWithdraw ? (
        <Forbidden>{t('payments.withdrawalsNotOfferedIn')}</Forbidden>
      ) : bank.isLoading && !bank.isFetched ? (
        <Loading />
      ) : (
        <Form
          form={form}
          onSubmit={askForQuote}
          submit={t('payments.continue')}
          isBusy={quote.isPending}
          error={quote.error}
        >
          <MoneyFields form={form} isPayment>
            {needsAccount(form.values) ? (
              <AccountFields form={form} />
            ) : (
              <TextInput
                size="md"
                label={t('activity.bankAccount')}
                description={t('payments.ibanOrAccountNumber')}
                inputWrapperOrder={['label', 'input', 'description', 'error']}
                maxLength={500}
                spellCheck={false}
                {...form.getInputProps('destination')}
              />
            )}
          </MoneyFields>
        </Form>
      )}
    </PaymentFlow>
  );
}
