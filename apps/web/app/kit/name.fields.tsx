import { TextInput } from '@mantine/core';
import { isNotEmpty, type UseFormReturnType } from '@mantine/form';
import type { ReactElement } from 'react';
import { t } from '../../shared';

export const NAME_CHECKS = { firstName: isNotEmpty(t('common.enterYourFirstName')) };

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
        label={t('common.firstName')}
        autoComplete="given-name"
        disabled={disabled}
        {...form.getInputProps('firstName')}
      />
      <TextInput
        size="md"
        label={t('common.lastNameIfYou')}
        autoComplete="family-name"
        disabled={disabled}
        {...form.getInputProps('lastName')}
      />
    </>
  );
}
