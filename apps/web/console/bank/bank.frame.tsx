import { Group } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { PowerOff } from 'lucide-react';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { Empty, useSession } from '../../shared';
import { Page, Section } from '../kit';

/** In the order of a day's work. */
const PARTS = [
  { to: '/bank', label: 'Statements' },
  { to: '/bank/lines', label: 'Open lines' },
  { to: '/bank/payout-files', label: 'Payout files' },
  { to: '/bank/report', label: 'Daily report' },
  { to: '/bank/accounts', label: 'Bank accounts' },
];

/** A screen that shows only where the bank module is turned on, and otherwise says how to turn it on. */
export function bankScreen(Content: () => ReactNode): () => ReactElement {
  return function BankScreen() {
    if (useSession().isBankOn) return <Content />;
    return (
      <Page title="Bank">
        <Section>
          <Empty icon={PowerOff} title="The bank module is off">
            Whoever operates this installation can turn it on, with the setting <code>Banking__Enabled</code>.
          </Empty>
        </Section>
      </Page>
    );
  };
}

export function BankPage(props: ComponentProps<typeof Page>): ReactElement {
  return (
    <>
      <Group component="nav" aria-label="Bank" gap={4} mb="md">
        {PARTS.map(({ to, label }) => (
          <Link
            key={to}
            to={to}
            className="nav-link mantine-focus-auto"
            activeOptions={{ exact: true, includeSearch: false }}
          >
            {label}
          </Link>
        ))}
      </Group>
      <Page {...props} />
    </>
  );
}
