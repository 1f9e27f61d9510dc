import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import type { ReactElement } from 'react';
import { AmountInput } from '../../shared';
import { optionsOf, TimeInput, useCurrencies } from '../kit';
import type { Draft } from './rule.draft';
import { clockOf, type RuleKind, SECONDS_IN } from './rule.words';

interface FieldsProps {
  form: UseFormReturnType<Draft>;
}

/** Nobody is below `Unverified`. */
const KYC_OPTIONS = optionsOf(['EmailVerified', 'IdentityVerified', 'VideoVerified', 'Enterprise']);
const UNIT_OPTIONS = Object.keys(SECONDS_IN).map((unit) => ({ value: unit, label: `${unit}s` }));

const hourOptions = (minutes: '00' | '59'): { value: string; label: string }[] =>
  Array.from({ length: 24 }, (_, hour) => ({ value: String(hour), label: clockOf(hour, minutes) }));

function Cap({ form, label }: FieldsProps & { label: string }): ReactElement {
  const { currency } = form.values;
  const currencies = new Set([...useCurrencies(), currency].filter(Boolean));
  return (
    <>
      <NativeSelect
        label="Currency"
        data={[{ value: '', label: 'Choose' }, ...currencies]}
        {...form.getInputProps('currency')}
      />
      <AmountInput label={label} currency={currency} {...form.getInputProps('maxAmount')} />
    </>
  );
}

function KycField({ form, noneLabel }: FieldsProps & { noneLabel: string }): ReactElement {
  return (
    <NativeSelect
      label="For customers below"
      data={[{ value: '', label: noneLabel }, ...KYC_OPTIONS]}
      {...form.getInputProps('requiredKycStatus')}
    />
  );
}

const FIELDS: Record<RuleKind, (props: FieldsProps) => ReactElement> = {
  KycLevel: ({ form }) => (
    <>
      <Cap form={form} label="Largest amount" />
      <KycField form={form} noneLabel="Choose a KYC status" />
    </>
  ),
  AccountAge: ({ form }) => (
    <>
      <Cap form={form} label="Largest amount" />
      <TextInput
        label="Days for which an account is new"
        inputMode="numeric"
        {...form.getInputProps('minAccountAgeDays')}
      />
    </>
  ),
  Velocity: ({ form }) => (
    <>
      <TextInput label="Period" inputMode="numeric" {...form.getInputProps('windowSeconds')} />
      <NativeSelect label="Unit" data={UNIT_OPTIONS} {...form.getInputProps('windowUnit')} />
      <Cap form={form} label="Largest total" />
      <TextInput label="Most payments" inputMode="numeric" {...form.getInputProps('maxCount')} />
      <KycField form={form} noneLabel="No level: all customers" />
    </>
  ),
  RiskyHour: ({ form }) => (
    <>
      <NativeSelect label="From" data={hourOptions('00')} {...form.getInputProps('startHour')} />
      <NativeSelect label="Until" data={hourOptions('59')} {...form.getInputProps('endHour')} />
      <NativeSelect
        label="Time zone"
        data={[...new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), form.values.timeZone])]}
        {...form.getInputProps('timeZone')}
      />
    </>
  ),
  BlockedIp: ({ form }) => (
    <>
      <TextInput
        label="IP address or range"
        placeholder="203.0.113.0/24"
        {...form.getInputProps('ipAddress')}
      />
      <TimeInput label="Ends (optional)" {...form.getInputProps('expiresAt')} />
    </>
  ),
};

/** The fields of the draft's own kind. */
export function KindFields({ form }: FieldsProps): ReactElement {
  const Fields = FIELDS[form.values.kind];
  return (
    <SimpleGrid cols={{ xs: 2 }}>
      <Fields form={form} />
    </SimpleGrid>
  );
}
