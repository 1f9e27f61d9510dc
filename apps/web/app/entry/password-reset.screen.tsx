import { Alert, TextInput } from '@mantine/core';
import { matches, useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { Info, MailCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, fieldProblems, unwrap, useSession } from '../../shared';
import { Form } from '../kit/form.view';
import { Screen } from '../kit/screen.view';
import { Frame } from '../shell/frame.view';

export function PasswordResetScreen(): ReactElement {
  const { accountActions } = useSession();
  return (
    <Frame>
      <Screen title="Forgotten password" back="/">
        {accountActions ? (
          <LinkForm />
        ) : (
          <Alert icon={<Info size={20} />}>
            This is a development setup, which sends no email. With Keycloak, you would be sent a link from
            here.
          </Alert>
        )}
      </Screen>
    </Frame>
  );
}

function LinkForm(): ReactElement {
  const form = useForm({
    initialValues: { email: '' },
    validate: { email: matches(/\S@\S/, 'Enter your email address.') },
  });
  const link = useMutation({
    mutationFn: (body: { email: string }) => unwrap(api.POST('/api/v1/auth/password-reset', { body })),
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  return (
    <Form
      form={form}
      onSubmit={link.mutate}
      submit="Email me a link"
      isBusy={link.isPending}
      error={link.error}
    >
      <TextInput
        size="md"
        label="Email"
        description="We will send a link with which to choose a new password."
        inputMode="email"
        autoComplete="email"
        autoCapitalize="none"
        {...form.getInputProps('email')}
      />
      {link.isSuccess && (
        <Alert color="green" icon={<MailCheck size={20} />}>
          If {link.variables.email} has an account, a link is on its way. It works for 15 minutes.
        </Alert>
      )}
    </Form>
  );
}
