import { Group, NativeSelect, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, download } from '../../shared';
import { ActionDialog, TimeInput, timeProblem } from '../kit';
import { required } from '../payments/payment.fields';

export function BalancesDialog({ currencies, at = '' }: { currencies: string[]; at?: string }): ReactElement {
  const form = useForm({
    initialValues: { currency: currencies[0] ?? '', at },
    validate: { at: timeProblem },
  });
  const query = { currency: form.values.currency, at: form.values.at || undefined };
  return (
    <ActionDialog
      title="Every wallet’s balance"
      effect="A CSV file with what each customer had at one moment."
      confirm="Download"
      form={form}
      run={() =>
        download(
          `balances-${query.currency}.csv`,
          api.GET('/api/v1/admin/wallets/balances', { params: { query }, parseAs: 'blob' }),
        )
      }
      done="The balances are downloaded."
    >
      <NativeSelect label="Currency" data={currencies} {...form.getInputProps('currency')} />
      <TimeInput
        label="At (optional)"
        description="In your time zone. Without one, it is now."
        {...form.getInputProps('at')}
      />
    </ActionDialog>
  );
}

export function JournalDialog(): ReactElement {
  const whole = required('Enter a whole date.');
  const form = useForm({ initialValues: { from: '', to: '' }, validate: { from: whole, to: whole } });
  const query = form.values;
  return (
    <ActionDialog
      title="The journal"
      effect="A CSV file with the debits and credits per day, currency, account and type."
      confirm="Download"
      form={form}
      run={() =>
        download(
          `journal-${query.from}-${query.to}.csv`,
          api.GET('/api/v1/admin/wallets/journal', { params: { query }, parseAs: 'blob' }),
        )
      }
      done="The journal is downloaded."
    >
      <Group grow align="flex-start">
        <TextInput label="First day (UTC)" type="date" data-autofocus {...form.getInputProps('from')} />
        <TextInput label="Last day (UTC)" type="date" {...form.getInputProps('to')} />
      </Group>
    </ActionDialog>
  );
}
