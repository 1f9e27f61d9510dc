import { Alert, TextInput } from '@mantine/core';
import { matches, useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { MailCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, fieldProblems, t, unwrap } from '../../shared';
import { Form } from '../kit/form.view';
import { Screen } from '../kit/screen.view';
import { Frame } from '../shell/frame.view';

export function PasswordResetScreen(): ReactElement {
  return (
    <Frame>
      <Screen title={t('start.forgottenPassword')} back="/">
        <LinkForm />
      </Screen>
    </Frame>
  );
}

function LinkForm(): ReactElement {
  const form = useForm({
    initialValues: { email: '' },
    validate: { email: matches(/\S@\S/, t('start.enterYourEmailAddress')) },
  });
  const link = useMutation({
    mutationFn: (body: { email: string }) => unwrap(api.POST('/api/v1/auth/password-reset', { body })),
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  return (
    <Form
      form={form}
      onSubmit={link.mutate}
      submit={t('start.emailMeLink')}
      isBusy={link.isPending}
      error={link.error}
    >
      <TextInput
        size="md"
        label={t('start.email')}
        description={t('start.weWillSendLink')}
        inputMode="email"
        autoComplete="email"
        autoCapitalize="none"
        {...form.getInputProps('email')}
      />
      {link.isSuccess && (
        <Alert color="green" icon={<MailCheck size={20} />}>
          {t('start.ifEmailHasAccount', { email: link.variables.email })}
        </Alert>
      )}
    </Form>
  );
}
