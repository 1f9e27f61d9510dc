import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, formatDateTime, Loaded, unwrap } from '../../../shared';
import { Facts, Login, Page, Section, usePathId } from '../../kit';
import { bankScreen } from '../bank.frame';
import { byId } from '../bank.queries';
import { ReportView, Verdict } from './report.views';

export default bankScreen(function SignedReportScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({
    queryKey: ['signed report', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/bank/reports/{id}', byId(id))),
  });
  return (
    <Loaded query={query} rows={5}>
      {(report) => (
        <Page
          title={`${report.currency} report of ${formatDateTime(report.at)}`}
          badge={<Verdict report={report} />}
          back={{ to: '/bank/report', label: 'Daily report', filters: { currency: report.currency } }}
        >
          <Section>
            <Facts
              facts={{ 'Signed off by': <Login id={report.signedBy} trail="bank" />, Note: report.note }}
            />
          </Section>
          <ReportView report={report} />
        </Page>
      )}
    </Loaded>
  );
});
