import { Group, Input, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useSearch } from '@tanstack/react-router';
import { Check } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { digitsOf } from '@app/money';
import { api, fieldProblems, hasCode, problemWords, t, unwrap } from '../../shared';
import { initialsOf, numberProblem, spacedNumber } from '../kit/customer.words';
import { useDraft } from '../kit/draft.hook';
import { Form } from '../kit/form.view';
import { Disc } from '../kit/row.views';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { MONEY_CHECKS, MoneyFields, moneyOf, useMoneyValues } from './money.fields';
import { PaymentFlow } from './payment.flow';
import { usePayment } from './payment.hook';

const MAX_PAYEES = 4;

export function SendScreen(): ReactElement {
  const { to = '', currency = '' } = useSearch({ from: '/customer/send' });
  const { customerNumber } = useAccount().customer;
  const { form, discard } = useDraft(
    `send:${to}:${currency}`,
    { receiverCustomerNumber: to, ...useMoneyValues(currency) },
    { ...MONEY_CHECKS, receiverCustomerNumber: (typed) => numberProblem(typed, customerNumber) },
    // A link must open with its own payee, whoever was chosen the last time.
    (draft) => !to || digitsOf(draft.receiverCustomerNumber) === digitsOf(to),
  );
  const steps = usePayment('/send', discard);
  const { quote } = steps;

  const askForQuote = (values: typeof form.values): void => {
    const body = { ...moneyOf(values), receiverCustomerNumber: digitsOf(values.receiverCustomerNumber) };
    steps.confirmation.reset();
    quote.mutate(
      { ...body, path: '/api/v1/transactions', body },
      {
        onError: (error) =>
          form.setErrors(
            hasCode(error, 'receiver_not_found')
              ? { receiverCustomerNumber: problemWords(error) }
              : fieldProblems(error),
          ),
      },
    );
  };

  return (
    <PaymentFlow title={t('payments.sendMoney')} back="/" steps={steps}>
      <Form
        form={form}
        onSubmit={askForQuote}
        submit={t('payments.continue')}
        isBusy={quote.isPending}
        error={!hasCode(quote.error, 'receiver_not_found') && quote.error}
      >
        <RecentPayees
          chosen={digitsOf(form.values.receiverCustomerNumber)}
          choose={(number) => form.setFieldValue('receiverCustomerNumber', spacedNumber(number))}
        />
        <TextInput
          size="md"
          label={t('payments.theirCustomerNumber')}
          placeholder={t('payments.8Digits')}
          inputMode="numeric"
          autoComplete="off"
          {...form.getInputProps('receiverCustomerNumber')}
        />
        <MoneyFields form={form} isPayment />
      </Form>
    </PaymentFlow>
  );
}

function RecentPayees({ chosen, choose }: { chosen: string; choose: (number: string) => void }): ReactNode {
  const { data: payees = [] } = useQuery({
    queryKey: [MONEY_KEY, 'payees'],
    queryFn: async () => {
      const query = { type: 'Transfer', status: 'Completed', role: 'sender' } as const;
      const { items } = await unwrap(api.GET('/api/v1/transactions', { params: { query } }));
      const names = new Map<string, string>();
      for (const { receiverCustomerNumber: number, counterpartyName: name } of items) {
        if (number && name) names.set(number, name);
      }
      return [...names].slice(0, MAX_PAYEES);
    },
  });
  if (payees.length === 0) return null;
  return (
    <div role="group" aria-labelledby="recent-payees">
      <Input.Label id="recent-payees" labelElement="div" fw={600} mb={8}>
        {t('payments.recent')}
      </Input.Label>
      <Group gap={4} wrap="nowrap" align="flex-start">
        {payees.map(([number, name]) => (
          <UnstyledButton
            key={number}
            w={68}
            display="grid"
            style={{ justifyItems: 'center', gap: 4 }}
            aria-label={`${name}, ${spacedNumber(number)}`}
            aria-pressed={number === chosen}
            onClick={() => choose(number)}
          >
            {number === chosen ? (
              <Disc of={Check} colour="green" />
            ) : (
              <Disc of={initialsOf(name)} colour="brand" />
            )}
            <Text component="bdi" size="xs" fw={500} truncate maw={68}>
              {name}
            </Text>
          </UnstyledButton>
        ))}
      </Group>
    </div>
  );
}
