import { queryOptions } from '@tanstack/react-query';
import { send } from '../api/api.client';
import { actOnlyAs, BASE_PATH, gatewayEvents, withReadsStopped } from '../api/gateway.fetch';
import { pageLanguage, t } from '../words/message.list';

const CHECK_EVERY_MS = 60_000;

export interface User {
  id: string;
  name: string;
  email: string;
  roles: string[];
  /** Staff whose roles are withheld until they sign in with a code. */
  needsSecondFactor: boolean;
}

export interface Session {
  user: User | null;
  /** Whether the identity provider has pages for `signIn`'s actions, and sends mail. */
  accountActions: boolean;
  areEventsOn: boolean;
  isBankOn: boolean;
  /** Where a customer has their identity verified. */
  kycUrl: string | null;
}

let knownEnd: string | undefined;

/** Why the session has ended, if this page knows better than that it was idle. */
export const whyEnded = (): string | undefined => knownEnd;

/** For what may end the session at any moment from now on. */
export function expectEnd(words: string | undefined): void {
  knownEnd = words;
}

// A sign-out in one window clears the others at once.
const windows = new BroadcastChannel(BASE_PATH);
windows.addEventListener('message', () => {
  expectEnd(t('common.youHaveSignedOut'));
  gatewayEvents.dispatchEvent(new Event('check'));
});

export const sessionQuery = queryOptions({
  queryKey: ['session'],
  queryFn: async () => {
    const session = (await send('/session')).body as Session;
    actOnlyAs(session.user?.id);
    return session;
  },
  // A screen that is left alone is cleared once its session has ended.
  refetchInterval: ({ state }) => (state.data?.user ? CHECK_EVERY_MS : false),
});

interface SignInOptions {
  /** A path that begins with `/console/` or `/app/`. By default, this page. */
  returnTo?: string;
  action?: 'UPDATE_PASSWORD' | 'CONFIGURE_TOTP' | `delete_credential:${string}`;
  /** An email to fill in. */
  hint?: string;
}

function thisPage(): string {
  const { pathname, searchParams } = new URL(location.href);
  searchParams.delete('signInError');
  const query = searchParams.toString();
  return (pathname === BASE_PATH ? `${BASE_PATH}/` : pathname) + (query && `?${query}`);
}

/** Leaves for the login page. */
export function signIn({ returnTo = thisPage(), action, hint }: SignInOptions = {}): void {
  const query = new URLSearchParams({
    returnTo,
    ...(action && { action }),
    ...(hint && { hint }),
    language: pageLanguage(),
  });
  location.assign(`${BASE_PATH}/login?${query.toString()}`);
}

/** Loads the page anew, so that nothing of this person's stays in memory. Throws if the session may live on. */
export async function signOut(): Promise<void> {
  await signOutTo('/');
}

/** `path` is below `/console` or `/app`. `first` is a last request, which may itself end the session. */
export async function signOutTo(path: string, first?: () => Promise<unknown>): Promise<void> {
  await withReadsStopped(async () => {
    await first?.();
    await send('/logout', { method: 'POST' });
  });
  sessionStorage.clear();
  windows.postMessage('signed out');
  location.assign(BASE_PATH + path);
}
