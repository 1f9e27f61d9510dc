import { Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { api, fieldProblems, unwrap } from '../../shared';
import { Form } from '../kit/form.view';
import { NAME_CHECKS, NameFields } from '../kit/name.fields';
import { Screen } from '../kit/screen.view';
import { CUSTOMER_KEY, useAccount } from '../shell/account.context';

export function DetailsScreen(): ReactElement {
  const { firstName, lastName, phoneNumber, kycStatus } = useAccount().customer;
  const queryClient = useQueryClient();
  const navigate = useNavigate();
  const canRename = kycStatus === 'Unverified' || kycStatus === 'EmailVerified';
  const form = useForm({
    initialValues: { firstName, lastName, phoneNumber: phoneNumber ?? '' },
    validate: NAME_CHECKS,
  });
  const correction = useMutation({
    mutationFn: (values: typeof form.values) => {
      const names = canRename && { firstName: values.firstName, lastName: values.lastName.trim() || null };
      const body = { ...names, phoneNumber: values.phoneNumber.trim() || null };
      return unwrap(api.PATCH('/api/v1/customers/me', { body }));
    },
    onSuccess: async (customer) => {
      queryClient.setQueryData(CUSTOMER_KEY, customer);
      await navigate({ to: '/profile' });
    },
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  return (
    <Screen title="Your details" back="/profile">
      <Form
        form={form}
        onSubmit={correction.mutate}
        submit="Save"
        isBusy={correction.isPending}
        error={correction.error}
      >
        <NameFields form={form} disabled={!canRename} />
        <TextInput
          size="md"
          label="Phone (optional)"
          type="tel"
          autoComplete="tel"
          {...form.getInputProps('phoneNumber')}
        />
        <Text size="sm" c="dimmed">
          {canRename
            ? 'To change your email, contact support.'
            : 'Your identity is verified. To change your name or your email, contact support.'}
        </Text>
      </Form>
    </Screen>
  );
}
