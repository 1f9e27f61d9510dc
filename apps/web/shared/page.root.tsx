import '@mantine/core/styles.css';
import './theme/base.css';
import { MantineProvider } from '@mantine/core';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { ApiProblem } from './api/api.problem';
import { SessionProvider } from './session/session.provider';
import { cssVariables, theme } from './theme/brand.theme';

const MAX_RETRIES = 2;

// With `networkMode: 'always'` a request fails while offline. Otherwise it would wait, and be sent at some later time.
const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      refetchOnReconnect: true,
      staleTime: 2_000,
      retry: (failures, error) => failures < MAX_RETRIES && error instanceof ApiProblem && !error.isRefusal,
    },
    mutations: { networkMode: 'always' },
  },
});

/** Draws an application inside the theme, the query client and the session. */
export function mount(application: ReactNode): void {
  const root = document.getElementById('root');
  if (!root) throw new Error('index.html has no element "root".');
  const nonce = document.querySelector<HTMLMetaElement>('meta[property="csp-nonce"]')?.nonce ?? '';
  // The scroll lock of Mantine's dialogs writes a style element too, and looks for the nonce under this name.
  Object.assign(globalThis, { __webpack_nonce__: nonce });
  createRoot(root).render(
    <StrictMode>
      <MantineProvider
        theme={theme}
        cssVariablesResolver={cssVariables}
        defaultColorScheme="auto"
        getStyleNonce={() => nonce}
      >
        <QueryClientProvider client={queryClient}>
          <SessionProvider>{application}</SessionProvider>
        </QueryClientProvider>
      </MantineProvider>
    </StrictMode>,
  );
}
