import { PowerOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty, useSession } from '../../shared';
import { Page, Section } from '../kit';

/** Shows a screen only where events are turned on, and otherwise says how to turn them on. */
export function EventsGate({ title, children }: { title: string; children: ReactNode }): ReactNode {
  if (useSession().areEventsOn) return children;
  return (
    <Page title={title}>
      <Section>
        <Empty icon={PowerOff} title="Events and webhooks are off">
          Whoever operates this installation can turn them on, with the setting <code>Events__Enabled</code>.
        </Empty>
      </Section>
    </Page>
  );
}
