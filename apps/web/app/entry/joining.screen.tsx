import { TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, fieldProblems, hasCode, ProblemAlert, t, unwrap, useUser } from '../../shared';
import { Form } from '../kit/form.view';
import { NAME_CHECKS, NameFields } from '../kit/name.fields';
import { Rows } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { VerificationRow } from '../profile/verification.row';
import { CUSTOMER_KEY, WALLETS_KEY } from '../shell/account.context';

/** For a login from a social provider, or one that an operator made. */
export function JoiningScreen(): ReactElement {
  const { name, email } = useUser();
  const queryClient = useQueryClient();
  // Someone without a name is shown by their email, and the API takes names only from such a login.
  const lacksName = name === email;
  const form = useForm({
    initialValues: { firstName: '', lastName: '', phoneNumber: '' },
    validate: lacksName ? NAME_CHECKS : {},
  });
  const joining = useMutation({
    mutationFn: (values: typeof form.values) => {
      const body = Object.fromEntries(Object.entries(values).filter(([, value]) => value.trim()));
      return unwrap(api.POST('/api/v1/customers/me', { body }));
    },
    onSuccess: async (customer) => {
      queryClient.setQueryData(CUSTOMER_KEY, customer);
      await queryClient.invalidateQueries({ queryKey: WALLETS_KEY });
    },
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  const isUnverified = hasCode(joining.error, 'email_not_verified');
  return (
    <Screen title={t('start.openYourWallet')} lead={t('start.youSignedInAs', { email })}>
      <Form
        form={form}
        onSubmit={joining.mutate}
        submit={t('start.openMyWallet')}
        isBusy={joining.isPending}
        error={!isUnverified && joining.error}
      >
        {(lacksName || 'firstName' in fieldProblems(joining.error) || form.values.firstName) && (
          <NameFields form={form} />
        )}
        <TextInput
          size="md"
          label={t('start.phoneOptional')}
          type="tel"
          autoComplete="tel"
          {...form.getInputProps('phoneNumber')}
        />
        <ProblemAlert error={isUnverified}>{t('start.verifyYourEmailFirst')}</ProblemAlert>
      </Form>
      {isUnverified && (
        <Rows>
          <VerificationRow
            send={() =>
              unwrap(api.POST('/api/v1/auth/verification-email', { body: { email } })).then(() => 'Unknown')
            }
          />
        </Rows>
      )}
    </Screen>
  );
}
