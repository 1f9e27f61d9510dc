import { TextInput } from '@mantine/core';
import { isNotEmpty } from '@mantine/form';
import { useSearch } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { fieldProblems, Forbidden, t } from '../../shared';
import { useDraft } from '../kit/draft.hook';
import { Form } from '../kit/form.view';
import { useAccount } from '../shell/account.context';
import { MONEY_CHECKS, MoneyFields, moneyOf, useMoneyValues } from './money.fields';
import { PaymentFlow } from './payment.flow';
import { usePayment } from './payment.hook';

export function WithdrawScreen(): ReactElement {
  const { currency = '' } = useSearch({ from: '/customer/withdraw' });
  const { canWithdraw } = useAccount();
  const { form, discard } = useDraft(
    `withdraw:${currency}`,
    { destination: '', ...useMoneyValues(currency) },
    { ...MONEY_CHECKS, destination: isNotEmpty(t('payments.enterAccountThatBe')) },
  );
  const steps = usePayment('/withdraw', discard);
  const { quote } = steps;

  const askForQuote = (values: typeof form.values): void => {
    const body = { ...moneyOf(values), destination: values.destination.trim() };
    steps.confirmation.reset();
    quote.mutate(
      { ...body, path: '/api/v1/transactions/withdrawals', body },
      { onError: (error) => form.setErrors(fieldProblems(error)) },
    );
  };

  return (
    <PaymentFlow title={t('home.withdraw')} back="/" steps={steps}>
      {canWithdraw ? (
        <Form
          form={form}
          onSubmit={askForQuote}
          submit={t('payments.continue')}
          isBusy={quote.isPending}
          error={quote.error}
        >
          <TextInput
            size="md"
            label={t('activity.bankAccount')}
            description={t('payments.ibanOrAccountNumber')}
            inputWrapperOrder={['label', 'input', 'description', 'error']}
            maxLength={500}
            spellCheck={false}
            {...form.getInputProps('destination')}
          />
          <MoneyFields form={form} showsAvailable />
        </Form>
      ) : (
        <Forbidden>{t('payments.withdrawalsNotOfferedIn')}</Forbidden>
      )}
    </PaymentFlow>
  );
}
