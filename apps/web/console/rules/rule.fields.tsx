import { NativeSelect, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import type { ReactElement } from 'react';
import { AmountInput } from '../../shared';
import { optionsOf, TimeInput, useCurrencies } from '../kit';
import { type Draft, SECONDS_IN, textOf, unitName } from './rule.draft';
import type { KindField } from './rule.words';

const UNIT_OPTIONS = Object.keys(SECONDS_IN).map((unit) => ({ value: unit, label: `${unit}s` }));

const hourOptions = (minutes: string): { value: string; label: string }[] =>
  Array.from({ length: 24 }, (_, hour) => ({
    value: String(hour),
    label: `${String(hour).padStart(2, '0')}:${minutes}`,
  }));

/** One of a kind's own fields, as the server describes it. */
export function KindInput({
  form,
  field,
}: {
  form: UseFormReturnType<Draft>;
  field: KindField;
}): ReactElement {
  const { name, label, input, isOptional, choices = [] } = field;
  const props = { label, ...form.getInputProps(name) };
  const typed = textOf(form.values, name);
  const none = { value: '', label: isOptional ? 'Not set' : 'Choose' };
  const currencies = useCurrencies();
  switch (input) {
    case 'text':
      return <TextInput {...props} />;
    case 'integer':
      return <TextInput inputMode="numeric" {...props} />;
    case 'period':
      return (
        <>
          <TextInput inputMode="numeric" {...props} />
          <NativeSelect label="Unit" data={UNIT_OPTIONS} {...form.getInputProps(unitName(field))} />
        </>
      );
    case 'firstHour':
    case 'lastHour':
      return <NativeSelect data={hourOptions(input === 'firstHour' ? '00' : '59')} {...props} />;
    case 'timeZone':
      return (
        <NativeSelect data={[...new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), typed])]} {...props} />
      );
    case 'time':
      return <TimeInput {...props} />;
    case 'choice':
      return <NativeSelect data={[none, ...optionsOf(choices)]} {...props} />;
    case 'currency':
      return <NativeSelect data={[none, ...new Set([...currencies, typed].filter(Boolean))]} {...props} />;
    case 'amount':
      return <AmountInput currency={textOf(form.values, 'currency')} {...props} />;
  }
}
