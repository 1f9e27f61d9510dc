import { Anchor, Button, PasswordInput, Text, TextInput } from '@mantine/core';
import { matches, useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { useSearch } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { api, fieldProblems, signIn, unwrap } from '../../shared';
import { Form } from '../kit/form.view';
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
      email: matches(/\S@\S/, 'Enter your email address.'),
      password: (password) => (password.length < 8 ? 'Use at least 8 characters.' : null),
    },
  });
  const registration = useMutation({
    mutationFn: (values: typeof form.values) =>
      unwrap(
        api.POST('/api/v1/auth/register', { body: { ...values, lastName: values.lastName.trim() || null } }),
      ),
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  const customer = registration.data;

  return (
    <Frame>
      {customer ? (
        <Screen title="Your account is ready" lead="Sign in with the password that you have just chosen.">
          <Button size="md" onClick={() => signIn({ returnTo, hint: customer.email })}>
            Sign in
          </Button>
        </Screen>
      ) : (
        <Screen title="Create an account" back="/">
          <Form
            form={form}
            onSubmit={registration.mutate}
            submit="Create account"
            isBusy={registration.isPending}
            error={registration.error}
          >
            <NameFields form={form} />
            <TextInput
              size="md"
              label="Email"
              inputMode="email"
              autoComplete="email"
              autoCapitalize="none"
              {...form.getInputProps('email')}
            />
            <PasswordInput
              size="md"
              label="Password"
              description="At least 8 characters."
              autoComplete="new-password"
              visibilityToggleButtonProps={{ 'aria-label': 'Show or hide what you typed', tabIndex: 0 }}
              {...form.getInputProps('password')}
            />
          </Form>
          <Text ta="center" size="sm" c="dimmed">
            Already have an account?{' '}
            <Anchor
              component="button"
              inherit
              fw={600}
              onClick={() => signIn({ returnTo, hint: form.values.email })}
            >
              Sign in
            </Anchor>
          </Text>
        </Screen>
      )}
    </Frame>
  );
}
