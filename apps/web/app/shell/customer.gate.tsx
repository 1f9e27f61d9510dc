import { Alert, Button, Stack } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Outlet } from '@tanstack/react-router';
import { CloudOff } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import {
  api,
  chooseLanguage,
  Failed,
  Forbidden,
  hasCode,
  Loading,
  offeredLanguages,
  pageLanguage,
  ProblemAlert,
  type Schemas,
  SignInError,
  signOut,
  t,
  unwrap,
  useSession,
} from '../../shared';
import { JoiningScreen } from '../entry/joining.screen';
import { WelcomeScreen } from '../entry/welcome.screen';
import { browserPreferences } from '../kit/language.select';
import { LIVE_MS, SLOW_MS } from '../kit/page.options';
import { AccountContext, CUSTOMER_KEY, MONEY_KEY, WALLETS_KEY } from './account.context';
import { Frame } from './frame.view';

/** Shows a customer's screens to a customer. Anyone else is led to become one, and the address stays as it is. */
export function CustomerGate(): ReactElement {
  const { user } = useSession();
  if (!user) return <WelcomeScreen />;
  if (user.roles.includes('wf-customer')) return <Customer />;
  return (
    <Frame>
      <Stack>
        <Forbidden>{t('shell.emailNotCustomersLogin', { email: user.email })}</Forbidden>
        <SignOut />
      </Stack>
    </Frame>
  );
}

function Customer(): ReactElement {
  const wallets = useQuery({
    queryKey: WALLETS_KEY,
    queryFn: async () =>
      (await unwrap(api.GET('/api/v1/wallets', { params: { query: { limit: 200 } } }))).items.toReversed(),
    refetchInterval: LIVE_MS,
  });
  // A login that is no customer yet has no wallet, and its record would be a 404.
  const customer = useQuery({
    queryKey: CUSTOMER_KEY,
    queryFn: () => unwrap(api.GET('/api/v1/customers/me')),
    enabled: !!wallets.data?.length,
    // The link in the mail is opened elsewhere.
    refetchInterval: ({ state }) => (state.data?.emailVerified === false ? SLOW_MS : false),
  });
  const options = useQuery({
    queryKey: ['options'],
    queryFn: () => unwrap(api.GET('/api/v1/transactions/options')),
  });
  const exchange = useQuery({
    queryKey: ['exchange currencies'],
    queryFn: () => unwrap(api.GET('/api/v1/transactions/exchanges/currencies')),
  });
  useRefreshOnChange(wallets.data);
  useOwnLanguage(customer.data);

  if (wallets.data && customer.data && [options, exchange].every(({ isFetched }) => isFetched)) {
    // If that could not be read, the server's answer to a withdrawal will say.
    const canWithdraw = options.data?.canWithdraw ?? true;
    const exchangeable = exchange.data?.items ?? [];
    return (
      <AccountContext value={{ customer: customer.data, wallets: wallets.data, canWithdraw, exchangeable }}>
        <Frame hasTabs>
          <Stack>
            <SignInError />
            {wallets.isRefetchError && (
              <Alert color="yellow" icon={<CloudOff size={20} />}>
                {t('shell.thereNoConnectionService')}
              </Alert>
            )}
            <Outlet />
          </Stack>
        </Frame>
      </AccountContext>
    );
  }
  if (!customer.data && (wallets.data?.length === 0 || hasCode(customer.error, 'not_found'))) {
    return (
      <Frame>
        <Stack>
          <JoiningScreen />
          <SignOut />
        </Stack>
      </Frame>
    );
  }
  const failed = [wallets, customer].find(({ error }) => error);
  return (
    <Frame hasTabs>
      {failed ? <Failed error={failed.error} retry={failed.refetch} /> : <Loading rows={5} />}
    </Frame>
  );
}

/** A customer's language follows them to each browser. Their first one gives it, and their time zone. */
function useOwnLanguage(customer: Schemas['Customer'] | undefined): void {
  const [language, timeZone] = [customer?.language, customer?.timeZone];
  useEffect(() => {
    if (language && language !== pageLanguage() && offeredLanguages().includes(language))
      chooseLanguage(language);
    if (language !== null && timeZone !== null) return;
    const body = { ...browserPreferences(), ...(language && { language }), ...(timeZone && { timeZone }) };
    // The next visit tries again.
    api.PATCH('/api/v1/customers/me', { body }).catch(() => undefined);
  }, [language, timeZone]);
}

/** So only the wallets need be polled often, whichever screen is open. */
function useRefreshOnChange(wallets: Schemas['Wallet'][] | undefined): void {
  const queryClient = useQueryClient();
  const before = useRef(wallets);
  useEffect(() => {
    // A query keeps its data's identity for as long as the answers are equal.
    if (before.current && before.current !== wallets)
      void queryClient.invalidateQueries({ queryKey: [MONEY_KEY] });
    before.current = wallets;
  }, [wallets, queryClient]);
}

function SignOut(): ReactElement {
  const leaving = useMutation({ mutationFn: signOut });
  return (
    <>
      <ProblemAlert error={leaving.error} />
      <Button size="md" variant="default" loading={leaving.isPending} onClick={() => leaving.mutate()}>
        {t('profile.signOut')}
      </Button>
    </>
  );
}
