import { Button, Center, Paper, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { RouterProvider } from '@tanstack/react-router';
import type { ReactElement, ReactNode } from 'react';
import { Logo, ProblemAlert, signIn, SignInError, signOut, usePageTitle, useSession } from '../../shared';
import { staffRoleOf } from '../kit';
import { router } from './console.router';

/** Lets staff in, and tells everyone else what they lack. */
export function ConsoleDoor(): ReactElement {
  const { user, accountActions } = useSession();
  if (!user) {
    return (
      <Notice title="Staff console" text="Sign in with your staff account.">
        <Button onClick={() => signIn()}>Sign in</Button>
      </Notice>
    );
  }
  if (user.needsSecondFactor) {
    return (
      <Notice
        title="A second factor is needed"
        text="Staff sign in with a password and a code from an authenticator app. If you have just set one up, sign in again with its code."
      >
        <Button onClick={() => signIn({ hint: user.email })}>Sign in with a code</Button>
        {accountActions && (
          <Button variant="default" onClick={() => signIn({ hint: user.email, action: 'CONFIGURE_TOTP' })}>
            Set up a second factor
          </Button>
        )}
        <SignOutButton />
      </Notice>
    );
  }
  if (!staffRoleOf(user.roles)) {
    return (
      <Notice
        title="This console is for staff"
        text={`You are signed in as ${user.email}, which has no staff role. Ask an admin for one, or use another account.`}
      >
        <SignOutButton />
      </Notice>
    );
  }
  return <RouterProvider router={router} />;
}

function SignOutButton(): ReactElement {
  const { mutate, isPending, error } = useMutation({ mutationFn: signOut });
  return (
    <>
      <Button variant="default" loading={isPending} onClick={() => mutate()}>
        Sign out
      </Button>
      <ProblemAlert error={error} />
    </>
  );
}

function Notice({
  title,
  text,
  children,
}: {
  title: string;
  text: string;
  children: ReactNode;
}): ReactElement {
  usePageTitle(title);
  return (
    <Center component="main" mih="100dvh" p="md">
      <Paper withBorder shadow="xs" p={32} w={420}>
        <Stack gap="sm">
          <Logo />
          <Title order={1} size="h2" mt="md">
            {title}
          </Title>
          <Text c="dimmed" mb="xs">
            {text}
          </Text>
          <SignInError />
          {children}
        </Stack>
      </Paper>
    </Center>
  );
}
