import { useQuery } from '@tanstack/react-query';
import { PowerOff } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { api, Empty, hasCode, Loaded, unwrap } from '../../shared';
import { Page, Section } from '../kit';

/** The gateway has none of the module's routes while it is off. */
function areEventsOn(): Promise<boolean> {
  return unwrap(api.GET('/api/v1/admin/events', { params: { query: { limit: 1 } } })).then(
    () => true,
    (error: unknown) => {
      if (hasCode(error, 'not_found')) return false;
      throw error;
    },
  );
}

/** Shows a screen only where events are turned on, and otherwise says how to turn them on. */
export function EventsGate({ title, children }: { title: string; children: ReactNode }): ReactElement {
  const query = useQuery({ queryKey: ['events-on'], queryFn: areEventsOn, staleTime: 'static' });
  const off = (
    <Page title={title}>
      <Section>
        <Empty icon={PowerOff} title="Events and webhooks are off">
          Whoever operates this installation can turn them on, with the setting <code>Events__Enabled</code>.
        </Empty>
      </Section>
    </Page>
  );
  return <Loaded query={query}>{(isOn) => (isOn ? children : off)}</Loaded>;
}
