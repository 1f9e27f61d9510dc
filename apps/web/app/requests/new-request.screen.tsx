import { TextInput } from '@mantine/core';
import { useNavigate } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { digitsOf } from '@app/money';
import {
  formatMoney,
  hasCode,
  ProblemAlert,
  type Schemas,
  t,
  UnknownOutcome,
  useConfirmation,
} from '../../shared';
import { numberProblem } from '../kit/customer.words';
import { useDraft } from '../kit/draft.hook';
import { Form } from '../kit/form.view';
import { Screen } from '../kit/screen.view';
import { MONEY_CHECKS, MoneyFields, moneyOf, useMoneyValues } from '../payments/money.fields';
import { NEW_REQUEST } from '../payments/payment.hook';
import { useAccount } from '../shell/account.context';

export function NewRequestScreen(): ReactElement {
  const { customerNumber } = useAccount().customer;
  const navigate = useNavigate();
  const { form, discard } = useDraft(
    'request',
    { payer: '', ...useMoneyValues() },
    { ...MONEY_CHECKS, payer: (typed) => (typed.trim() ? numberProblem(typed, customerNumber) : null) },
  );
  // It moves no money, but a request that was made twice could be paid twice.
  const confirmation = useConfirmation<Schemas['PaymentRequest']>(NEW_REQUEST, ({ id }) => {
    discard();
    void navigate({ to: '/requests/$id', params: { id }, replace: true });
  });
  const { state } = confirmation;
  const refusal = state.status === 'refused' && state.error;

  const create = (values: typeof form.values): void => {
    const money = moneyOf(values);
    confirmation.confirm({
      path: '/api/v1/payment-requests',
      body: { ...money, payerCustomerNumber: digitsOf(values.payer) || undefined },
      summary: t('requests.requestAmount', { amount: formatMoney(money.amount, money.currency) }),
    });
  };

  return (
    <Screen title={t('requests.requestMoney')} back="/requests">
      {state.status === 'unknown' ? (
        <UnknownOutcome confirmation={confirmation} among={t('requests.yourRequests')} />
      ) : (
        <Form
          form={form}
          onSubmit={create}
          submit={t('requests.createRequest')}
          isBusy={state.status === 'sending' || state.status === 'done'}
        >
          <MoneyFields form={form} />
          <TextInput
            size="md"
            label={t('requests.theirCustomerNumberOptional')}
            description={t('requests.leaveItEmptyAnyone')}
            inputWrapperOrder={['label', 'input', 'description', 'error']}
            inputMode="numeric"
            autoComplete="off"
            {...form.getInputProps('payer')}
          />
          <ProblemAlert error={refusal}>
            {hasCode(refusal, 'receiver_unavailable') ? t('requests.cannotBeAsked') : undefined}
          </ProblemAlert>
        </Form>
      )}
    </Screen>
  );
}
