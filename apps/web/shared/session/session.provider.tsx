import { Alert, Button, Center, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { createContext, type ReactElement, type ReactNode, use, useEffect, useState } from 'react';
import { BASE_PATH, gatewayEvents } from '../api/gateway.fetch';
import { Failed } from '../display/state.views';
import { Logo } from '../theme/brand.views';
import { t } from '../words/message.list';
import { type Session, sessionQuery, signIn, type User, whyEnded } from './session.client';

const SIGN_IN_ERRORS = new Map([
  ['expired', t('common.signingInTookToo')],
  ['refused', t('common.youWereNotSigned')],
  ['unavailable', t('common.signingInNotAvailable')],
]);

const SessionContext = createContext<Session>({
  user: null,
  accountActions: false,
  areEventsOn: false,
  isBankOn: false,
  kycUrl: null,
});

export function useSession(): Session {
  return use(SessionContext);
}

/** For screens that are shown only to someone who is signed in. */
export function useUser(): User {
  const { user } = useSession();
  if (!user) throw new Error('Nobody is signed in.');
  return user;
}

/** Shows its children once the session is known, and takes them away when that person's session ends. */
export function SessionProvider({ children }: { children: ReactNode }): ReactNode {
  const { data: session, error, refetch } = useQuery(sessionQuery);
  const [firstUser, setFirstUser] = useState<User>();
  if (session?.user && !firstUser) setFirstUser(session.user);

  useEffect(() => {
    const check = (): void => void refetch({ cancelRefetch: false });
    gatewayEvents.addEventListener('check', check);
    return () => gatewayEvents.removeEventListener('check', check);
  }, [refetch]);

  if (!session) {
    return (
      <Center component="main" mih="100dvh" data-loading={error ? undefined : true}>
        {error && <Failed error={error} retry={refetch} />}
      </Center>
    );
  }
  if (firstUser && session.user?.id !== firstUser.id) return <SessionEnded isReplaced={!!session.user} />;
  return <SessionContext value={session}>{children}</SessionContext>;
}

function SessionEnded({ isReplaced }: { isReplaced: boolean }): ReactElement {
  return (
    <Center component="main" mih="100dvh" p="lg">
      <Stack align="center" ta="center" maw={380}>
        <Logo />
        <Title order={1} size="h2" mt="md">
          {t('common.yourSessionHasEnded2')}
        </Title>
        <Text c="dimmed">
          {isReplaced ? t('common.someoneElseHasSigned') : (whyEnded() ?? t('common.thisHappensAfterWhile'))}
        </Text>
        <Button size="md" onClick={() => (isReplaced ? location.assign(`${BASE_PATH}/`) : signIn())}>
          {isReplaced ? t('payments.continue') : t('common.signInAgain')}
        </Button>
      </Stack>
    </Center>
  );
}

/** Why the last sign-in failed, if the gateway sent the browser back with a reason. */
export function SignInError(): ReactNode {
  const words = SIGN_IN_ERRORS.get(new URLSearchParams(location.search).get('signInError') ?? '');
  return words && <Alert color="red">{words}</Alert>;
}
