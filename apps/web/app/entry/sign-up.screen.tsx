import { Anchor, Button, PasswordInput, Text, TextInput } from '@mantine/core';
import { matches, useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { useSearch } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { api, fieldProblems, signIn, t, unwrap } from '../../shared';
import { Form } from '../kit/form.view';
import { browserPreferences } from '../kit/language.select';
import { NAME_CHECKS, NameFields } from '../kit/name.fields';
import { Screen } from '../kit/screen.view';
import { Frame } from '../shell/frame.view';

export function SignUpScreen(): ReactElement {
  // The gateway checks that this is a page of the app.
  const returnTo = `/app${useSearch({ from: '/sign-up' }).next ?? '/'}`;
  const form = useForm({
    initialValues: { firstName: '', lastName: '', email: '', password: '' },
    validate: {
      ...NAME_CHECKS,
      email: matches(/\S@\S/, t('start.enterYourEmailAddress')),
      password: (password) => (password.length < 8 ? t('start.useAtLeast8') : null),
    },
  });
  const registration = useMutation({
    mutationFn: (values: typeof form.values) =>
      unwrap(
        api.POST('/api/v1/auth/register', {
          body: { ...values, lastName: values.lastName.trim() || null, ...browserPreferences() },
        }),
      ),
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  const customer = registration.data;

  return (
    <Frame>
      {customer ? (
        <Screen title={t('start.yourAccountReady')} lead={t('start.signInWithPassword')}>
          <Button size="md" onClick={() => signIn({ returnTo, hint: customer.email })}>
            {t('start.signIn')}
          </Button>
        </Screen>
      ) : (
        <Screen title={t('start.createAnAccount')} back="/">
          <Form
            form={form}
            onSubmit={registration.mutate}
            submit={t('start.createAccount')}
            isBusy={registration.isPending}
            error={registration.error}
          >
            <NameFields form={form} />
            <TextInput
              size="md"
              label={t('start.email')}
              inputMode="email"
              autoComplete="email"
              autoCapitalize="none"
              {...form.getInputProps('email')}
            />
            <PasswordInput
              size="md"
              label={t('start.password')}
              description={t('start.atLeast8Characters')}
              autoComplete="new-password"
              visibilityToggleButtonProps={{ 'aria-label': t('start.showOrHideWhat'), tabIndex: 0 }}
              {...form.getInputProps('password')}
            />
          </Form>
          <Text ta="center" size="sm" c="dimmed">
            {t('start.alreadyHaveAccount')}{' '}
            <Anchor
              component="button"
              inherit
              fw={600}
              onClick={() => signIn({ returnTo, hint: form.values.email })}
            >
              {t('start.signIn')}
            </Anchor>
          </Text>
        </Screen>
      )}
    </Frame>
  );
}
