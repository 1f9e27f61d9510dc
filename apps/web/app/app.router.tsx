import { createRootRoute, createRoute, createRouter, lazyRouteComponent } from '@tanstack/react-router';
import { Failed, Loading } from '../shared';
import { ActivityScreen } from './activity/activity.screen';
import { TransactionScreen } from './activity/transaction.screen';
import { ClosedScreen, NotFoundScreen } from './entry/notice.screens';
import { PasswordResetScreen } from './entry/password-reset.screen';
import { SignUpScreen } from './entry/sign-up.screen';
import { HomeScreen } from './home/home.screen';
import { SendScreen } from './payments/send.screen';
import { ClosingScreen } from './profile/closing.screen';
import { DetailsScreen } from './profile/details.screen';

import type * as ProtectionScreens from './protection/protection.screens';
import { NewRequestScreen } from './requests/new-request.screen';
import { ReceiveScreen } from './requests/receive.screen';
import { RequestScreen } from './requests/request.screen';
import { RequestsScreen } from './requests/requests.screen';
import { CustomerGate } from './shell/customer.gate';
import { NewWalletScreen } from './wallets/new-wallet.screen';
import { WalletScreen } from './wallets/wallet.screen';

/** Every parameter is optional text. The screen that reads one decides what it may be. */
const texts =
  <Name extends string>() =>
  (search: Record<string, unknown>): Partial<Record<Name, string>> =>
    search as Partial<Record<Name, string>>;

const root = createRootRoute({ notFoundComponent: NotFoundScreen });
const customer = createRoute({ getParentRoute: () => root, id: 'customer', component: CustomerGate });
const forAnyone = { getParentRoute: () => root };
const forCustomers = { getParentRoute: () => customer };

const loadProtection = (): Promise<typeof ProtectionScreens> => import('./protection/protection.screens');

const openRoutes = [
  createRoute({ ...forAnyone, path: '/sign-up', component: SignUpScreen, validateSearch: texts<'next'>() }),
  createRoute({ ...forAnyone, path: '/forgot-password', component: PasswordResetScreen }),
  createRoute({ ...forAnyone, path: '/closed', component: ClosedScreen }),
  createRoute({
    ...forAnyone,
    path: '/locked',
    component: lazyRouteComponent(loadProtection, 'LockedScreen'),
  }),
  createRoute({
    ...forAnyone,
    path: '/signed-out',
    component: lazyRouteComponent(loadProtection, 'SignedOutScreen'),
  }),
];

// With `remountDeps`, a screen's state, such as a confirmation, stays with the one thing that its address names.
const customerRoutes = [
  createRoute({ ...forCustomers, path: '/', component: HomeScreen }),
  createRoute({
    ...forCustomers,
    path: '/activity',
    component: ActivityScreen,
    validateSearch: texts<'type'>(),
  }),
  createRoute({
    ...forCustomers,
    path: '/activity/$id',
    component: TransactionScreen,
    remountDeps: ({ params }) => params,
  }),
  createRoute({
    ...forCustomers,
    path: '/send',
    component: SendScreen,
    validateSearch: texts<'to' | 'currency'>(),
    remountDeps: ({ search }) => search,
  }),
  createRoute({
    ...forCustomers,
    path: '/withdraw',
    component: lazyRouteComponent(() => import('./payments/withdraw.screen'), 'WithdrawScreen'),
    pendingComponent: () => <Loading />,
    validateSearch: texts<'currency'>(),
  }),
  createRoute({
    ...forCustomers,
    path: '/add-money',
    component: lazyRouteComponent(() => import('./bank/top-up.screen'), 'TopUpScreen'),
    pendingComponent: () => <Loading />,
    validateSearch: texts<'currency'>(),
  }),
  createRoute({
    ...forCustomers,
    path: '/exchange',
    component: lazyRouteComponent(() => import('./exchange/exchange.screen'), 'ExchangeScreen'),
    pendingComponent: () => <Loading />,
    validateSearch: texts<'currency' | 'toCurrency' | 'toAmount'>(),
    remountDeps: ({ search }) => search,
  }),
  createRoute({ ...forCustomers, path: '/receive', component: ReceiveScreen }),
  createRoute({
    ...forCustomers,
    path: '/requests',
    component: RequestsScreen,
    validateSearch: texts<'show'>(),
  }),
  createRoute({ ...forCustomers, path: '/requests/new', component: NewRequestScreen }),
  createRoute({
    ...forCustomers,
    path: '/requests/$id',
    component: RequestScreen,
    remountDeps: ({ params }) => params,
  }),
  createRoute({ ...forCustomers, path: '/wallets/new', component: NewWalletScreen }),
  createRoute({
    ...forCustomers,
    path: '/wallets/$id',
    component: WalletScreen,
    remountDeps: ({ params }) => params,
  }),
  createRoute({
    ...forCustomers,
    path: '/protect',
    component: lazyRouteComponent(loadProtection, 'ProtectionScreen'),
    pendingComponent: () => <Loading />,
  }),
  createRoute({
    ...forCustomers,
    path: '/profile',
    component: lazyRouteComponent(() => import('./profile/profile.screen'), 'ProfileScreen'),
    pendingComponent: () => <Loading />,
  }),
  createRoute({ ...forCustomers, path: '/profile/details', component: DetailsScreen }),
  createRoute({ ...forCustomers, path: '/profile/close', component: ClosingScreen }),
];

export const router = createRouter({
  routeTree: root.addChildren([...openRoutes, customer.addChildren(customerRoutes)]),
  basepath: '/app',
  notFoundMode: 'root',
  defaultErrorComponent: ({ error }) => <Failed error={error} retry={() => location.reload()} />,
  // The router's own way reads each value as JSON, which would make a number of a customer number.
  parseSearch: (query) => Object.fromEntries(new URLSearchParams(query)),
  stringifySearch: (search: Record<string, string | undefined>) => {
    const given = Object.entries(search).filter((entry): entry is [string, string] => !!entry[1]);
    return given.length > 0 ? `?${new URLSearchParams(given).toString()}` : '';
  },
});

declare module '@tanstack/react-router' {
  interface Register {
    router: typeof router;
  }
}
