import { Paper, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { type ReactElement, useState } from 'react';
import { Amount, AmountInput, api, readAmount, unwrap } from '../../shared';
import { ActionDialog, Facts } from '../kit';
import { draftOf, pricesOf, problemsOf } from './fee.draft';
import { EXAMPLE_AMOUNT, type FeeKey, feeWords, keyWords, priceOf, type Schedule } from './fee.words';

const ONE_FEE = '/api/v1/admin/transactions/fees/{type}/{currency}';

export function FeeDialog({ type, currency, schedule }: FeeKey & { schedule?: Schedule }): ReactElement {
  const path = { type, currency };
  const version = schedule?.version ?? 0;
  const form = useForm({
    initialValues: draftOf(schedule),
    validate: (draft) => problemsOf(draft, currency),
  });
  const isWhole = !Object.values(problemsOf(form.values, currency)).some(Boolean);
  const save = (reason: string): Promise<Schedule> =>
    unwrap(
      api.PUT(ONE_FEE, {
        params: { path },
        body: { ...pricesOf(form.values, currency), reason: reason || null, version },
      }),
    );
  return (
    <ActionDialog
      title={`Fee for ${keyWords(path)}`}
      size={540}
      effect="Within a second, customers pay this on top of the amount. What is already under way keeps its fee."
      confirm="Set fee"
      reason="optional"
      form={form}
      run={save}
      done={`The fee for ${keyWords(path)} is set.`}
    >
      <SimpleGrid cols={{ xs: 2 }}>
        <AmountInput label="Fixed part" currency={currency} data-autofocus {...form.getInputProps('fixed')} />
        <TextInput
          label="Percentage"
          inputMode="decimal"
          autoComplete="off"
          rightSection={
            <Text size="sm" fw={600} c="dimmed">
              %
            </Text>
          }
          {...form.getInputProps('basisPoints')}
        />
        <AmountInput label="At least (optional)" currency={currency} {...form.getInputProps('min')} />
        <AmountInput label="At most (optional)" currency={currency} {...form.getInputProps('max')} />
      </SimpleGrid>
      <Example
        currency={currency}
        schedule={isWhole ? { ...path, version, ...pricesOf(form.values, currency) } : undefined}
      />
    </ActionDialog>
  );
}

function Example({ currency, schedule }: { currency: string; schedule?: Schedule }): ReactElement {
  const [typed, setTyped] = useState(EXAMPLE_AMOUNT);
  const { amount, problem } = readAmount(typed, currency);
  const price = schedule && amount ? priceOf(schedule, amount) : undefined;
  const shown = (value?: string): ReactElement | string =>
    value ? <Amount value={value} currency={currency} fw={600} /> : '–';
  return (
    <Paper p="sm" bg="var(--page-background)">
      <SimpleGrid cols={{ xs: 2 }} style={{ alignItems: 'end' }}>
        <AmountInput
          label="For example, on"
          currency={currency}
          value={typed}
          error={problem}
          onChange={setTyped}
        />
        <div role="status">
          <Facts facts={{ Fee: shown(price?.fee), 'They pay': shown(price?.total) }} />
        </div>
      </SimpleGrid>
    </Paper>
  );
}

export function RemoveFeeDialog({ schedule }: { schedule: Schedule }): ReactElement {
  const path = { type: schedule.type, currency: schedule.currency };
  return (
    <ActionDialog
      title="Remove this fee?"
      effect={`Within a second, ${keyWords(path)} are free. They now cost ${feeWords(schedule)}. What is already under way keeps its fee.`}
      confirm="Remove fee"
      isDangerous
      run={() => unwrap(api.DELETE(ONE_FEE, { params: { path, query: { version: schedule.version } } }))}
      done={`The fee for ${keyWords(path)} is removed.`}
    />
  );
}
