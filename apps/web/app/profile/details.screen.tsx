import { Alert, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { type ReactElement, useState } from 'react';
import { api, changedFields, fieldProblems, hasCode, type Schemas, t, unwrap } from '../../shared';
import { Form } from '../kit/form.view';
import { NAME_CHECKS, NameFields } from '../kit/name.fields';
import { Screen } from '../kit/screen.view';
import { CUSTOMER_KEY, useAccount } from '../shell/account.context';

type Values = Record<'firstName' | 'lastName' | 'phoneNumber', string>;

function valuesOf({ firstName, lastName, phoneNumber }: Schemas['Customer']): Values {
  return { firstName, lastName, phoneNumber: phoneNumber ?? '' };
}

function detailsOf({ firstName, lastName, phoneNumber }: Values): Schemas['OwnCorrection'] {
  return { firstName, lastName: lastName.trim() || null, phoneNumber: phoneNumber.trim() || null };
}

export function DetailsScreen(): ReactElement {
  const { customer } = useAccount();
  // The record as the form shows it, whatever is read later.
  const [shown, setShown] = useState(customer);
  const queryClient = useQueryClient();
  const navigate = useNavigate();
  const canRename = shown.kycStatus === 'Unverified' || shown.kycStatus === 'EmailVerified';
  const form = useForm({ initialValues: valuesOf(shown), validate: NAME_CHECKS });
  const correction = useMutation({
    mutationFn: (values: typeof form.values) => {
      const body = {
        ...changedFields(detailsOf(valuesOf(shown)), detailsOf(values)),
        version: shown.version,
      };
      return unwrap(api.PATCH('/api/v1/customers/me', { body }));
    },
    onSuccess: async (saved) => {
      queryClient.setQueryData(CUSTOMER_KEY, saved);
      await navigate({ to: '/profile' });
    },
    onError: async (error, values) => {
      form.setErrors(fieldProblems(error));
      if (!hasCode(error, 'changed_meanwhile')) return;
      const current = await unwrap(api.GET('/api/v1/customers/me'));
      form.setValues({ ...valuesOf(current), ...changedFields(valuesOf(shown), values) });
      setShown(current);
    },
  });
  const isStale = hasCode(correction.error, 'changed_meanwhile');

  return (
    <Screen title={t('profile.yourDetails')} back="/profile">
      <Form
        form={form}
        onSubmit={correction.mutate}
        submit={t('profile.save')}
        isBusy={correction.isPending}
        error={!isStale && correction.error}
      >
        {isStale && <Alert color="yellow">{t('profile.yourDetailsWereChanged')}</Alert>}
        <NameFields form={form} disabled={!canRename} />
        <TextInput
          size="md"
          label={t('start.phoneOptional')}
          type="tel"
          autoComplete="tel"
          {...form.getInputProps('phoneNumber')}
        />
        <Text size="sm" c="dimmed">
          {canRename ? t('profile.changeYourEmailContact') : t('profile.yourIdentityVerifiedChange')}
        </Text>
      </Form>
    </Screen>
  );
}
