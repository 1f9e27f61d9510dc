import { TextInput } from '@mantine/core';
import { isNotEmpty, type UseFormReturnType } from '@mantine/form';
import type { ReactElement } from 'react';

export const NAME_CHECKS = { firstName: isNotEmpty('Enter your first name.') };

export function NameFields<Values extends Record<'firstName' | 'lastName', string>>({
  form,
  disabled,
}: {
  form: UseFormReturnType<Values>;
  disabled?: boolean;
}): ReactElement {
  return (
    <>
      <TextInput
        size="md"
        label="First name"
        autoComplete="given-name"
        disabled={disabled}
        {...form.getInputProps('firstName')}
      />
      <TextInput
        size="md"
        label="Last name, if you have one"
        autoComplete="family-name"
        disabled={disabled}
        {...form.getInputProps('lastName')}
      />
    </>
  );
}
