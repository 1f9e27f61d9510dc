import { Alert, Button, Group, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { FlaskConical } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  AmountInput,
  amountOf,
  amountProblem,
  api,
  Empty,
  fieldProblems,
  Loaded,
  ProblemAlert,
  type Schemas,
  unwrap,
} from '../../shared';
import { Columns, Page, Section, TextLink, TimeInput, timeProblem, useCurrencies } from '../kit';
import { useRule } from './rule.queries';

const VERDICTS = {
  Approve: { color: 'green', title: 'It would be approved' },
  Review: { color: 'yellow', title: 'It would be held for review' },
  Decline: { color: 'red', title: 'It would be declined' },
};

const TO_SUSPENSE = { color: 'orange', title: 'It would go to Suspense' };

const BLANK = {
  customerNumber: '',
  type: 'Transfer' as Schemas['DryRun']['type'],
  currency: '',
  amount: '',
  receiverCustomerNumber: '',
  name: '',
  account: '',
  ipAddress: '',
  at: '',
};

export default function DryRunScreen(): ReactElement {
  const currencies = useCurrencies();
  const check = useMutation({
    mutationFn: ({
      amount,
      receiverCustomerNumber,
      name,
      account,
      ipAddress,
      at,
      ...typed
    }: typeof BLANK) => {
      const body = {
        ...typed,
        amount: amountOf(amount, typed.currency),
        ...(typed.type === 'Transfer'
          ? { receiverCustomerNumber: receiverCustomerNumber.trim() || undefined }
          : typed.type !== 'Exchange' && { name: name.trim() || null, account: account.trim() || null }),
        ipAddress: ipAddress.trim() || null,
        at: at || null,
      };
      return unwrap(api.POST('/api/v1/frauds/checks', { body }));
    },
  });
  const form = useForm({
    initialValues: BLANK,
    validate: {
      customerNumber: (typed) => (typed.trim() ? null : 'Enter a customer number.'),
      currency: (chosen) => (chosen ? null : 'Choose a currency.'),
      amount: (typed, { currency }) => (currency ? amountProblem(typed, currency) : null),
      at: timeProblem,
    },
    // A verdict must not stand beside other values than those that it was for.
    onValuesChange: () => check.reset(),
  });
  const submit = form.onSubmit((values) =>
    check.mutate(values, { onError: (error) => form.setErrors(fieldProblems(error)) }),
  );
  const { type } = form.values;
  const other = type === 'Deposit' ? 'Payer' : 'Payee';
  return (
    <Page
      title="Dry run"
      description="See what the active rules would say. Nothing is sent or recorded, and neither the balance nor its limit is checked."
      back={{ to: '/rules', label: 'Fraud rules' }}
    >
      <Columns
        aside={
          <Section title="Verdict">
            <div role="status">
              {check.data ? (
                <Verdict judgement={check.data} isDeposit={type === 'Deposit'} />
              ) : (
                <Empty icon={FlaskConical} title="No verdict yet">
                  Describe a payment, and check it.
                </Empty>
              )}
            </div>
          </Section>
        }
      >
        <Section title="Payment">
          <form noValidate onSubmit={submit}>
            <Stack>
              <SimpleGrid cols={{ xs: 2 }}>
                <TextInput
                  label={`${type === 'Deposit' ? 'Receiver' : 'Sender'}’s customer number`}
                  inputMode="numeric"
                  autoComplete="off"
                  {...form.getInputProps('customerNumber')}
                />
                <NativeSelect
                  label="Type"
                  data={['Transfer', 'Withdrawal', 'Deposit', 'Exchange']}
                  {...form.getInputProps('type')}
                />
                <NativeSelect
                  label={type === 'Exchange' ? 'Currency that is paid' : 'Currency'}
                  data={[{ value: '', label: 'Choose' }, ...currencies]}
                  {...form.getInputProps('currency')}
                />
                <AmountInput
                  label="Amount"
                  currency={form.values.currency}
                  {...form.getInputProps('amount')}
                />
                {type === 'Transfer' ? (
                  <TextInput
                    label="Receiver’s number (optional)"
                    inputMode="numeric"
                    autoComplete="off"
                    {...form.getInputProps('receiverCustomerNumber')}
                  />
                ) : (
                  type !== 'Exchange' && (
                    <>
                      <TextInput
                        label={`${other}’s name (optional)`}
                        autoComplete="off"
                        {...form.getInputProps('name')}
                      />
                      <TextInput
                        label={`${other}’s account (optional)`}
                        autoComplete="off"
                        {...form.getInputProps('account')}
                      />
                    </>
                  )
                )}
                <TextInput
                  label="IP address (optional)"
                  autoComplete="off"
                  {...form.getInputProps('ipAddress')}
                />
                <TimeInput label="Time, if not now" {...form.getInputProps('at')} />
              </SimpleGrid>
              {Object.keys(fieldProblems(check.error)).length === 0 && <ProblemAlert error={check.error} />}
              <Group>
                <Button type="submit" loading={check.isPending}>
                  Check
                </Button>
              </Group>
            </Stack>
          </form>
        </Section>
      </Columns>
    </Page>
  );
}

function Verdict({
  judgement: { verdict, ruleId },
  isDeposit,
}: {
  judgement: Schemas['Judgement'];
  isDeposit: boolean;
}): ReactElement {
  return (
    <Alert role="presentation" {...(isDeposit && verdict !== 'Approve' ? TO_SUSPENSE : VERDICTS[verdict])}>
      {ruleId ? <FiredRule id={ruleId} /> : 'No active rule fires.'}
    </Alert>
  );
}

function FiredRule({ id }: { id: string }): ReactElement {
  return (
    <Stack gap={6}>
      <Loaded query={useRule(id)} rows={1}>
        {(rule) => <Text size="sm">{rule.sentence}</Text>}
      </Loaded>
      <TextLink to={`/rules/${id}`}>Open the rule</TextLink>
    </Stack>
  );
}
