import { NativeSelect, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { Amount, api, DateTime, formatDateTime, Loaded, unwrap } from '../../../shared';
import {
  ActionButton,
  ActionDialog,
  announce,
  DownloadButtons,
  Facts,
  Login,
  Nothing,
  PagedTable,
  Section,
  useFilters,
} from '../../kit';
import { BankPage, bankScreen } from '../bank.frame';
import { currenciesOf, useAccounts, useReport } from '../bank.queries';
import { NoAccount } from '../bank.views';
import { CoverSums, ReportView, surplusWords, Verdict } from './report.views';

const TITLE = 'Daily report';

export default bankScreen(function ReportScreen(): ReactElement {
  const [filters] = useFilters();
  const accounts = useAccounts();
  const currencies = currenciesOf(accounts.data ?? []);
  const currency = currencies.find((each) => each === filters.currency) ?? currencies[0];
  if (currency) return <ReportPage currency={currency} currencies={currencies} />;
  return (
    <BankPage title={TITLE}>
      <Section>
        <Loaded query={accounts}>{() => <NoAccount />}</Loaded>
      </Section>
    </BankPage>
  );
});

function ReportPage({ currency, currencies }: { currency: string; currencies: string[] }): ReactElement {
  const [, change] = useFilters();
  const query = useReport(currency);
  return (
    <BankPage
      title={TITLE}
      badge={query.data && <Verdict report={query.data} />}
      description={
        query.data &&
        `The ${currency} books on ${formatDateTime(query.data.at)}, beside the latest statements.`
      }
      actions={
        <>
          {currencies.length > 1 && (
            <NativeSelect
              aria-label="Currency"
              data={currencies}
              value={currency}
              onChange={(event) => change({ currency: event.currentTarget.value })}
            />
          )}
          <DownloadButtons
            verb="Export"
            fileName={`bank-report-${currency}`}
            load={(format) =>
              api.GET('/api/v1/admin/bank/report/export', {
                params: { query: { currency, ...format } },
                parseAs: 'blob',
              })
            }
          />
          <ActionButton policy="Officer" variant="filled" dialog={<SignOffDialog currency={currency} />}>
            Sign off
          </ActionButton>
        </>
      }
    >
      <Loaded query={query} rows={5}>
        {(report) => <ReportView report={report} />}
      </Loaded>
      <Section title="Signed off">
        <PagedTable
          label="Signed off"
          queryKey={['signed reports', currency]}
          load={(page) =>
            unwrap(api.GET('/api/v1/admin/bank/reports', { params: { query: { currency, ...page } } }))
          }
          pageSize={10}
          columns={[
            { title: 'When', cell: ({ at }) => <DateTime value={at} /> },
            { title: 'By', cell: ({ signedBy }) => <Login id={signedBy} trail="bank" /> },
            {
              title: 'Surplus',
              kind: 'amount',
              cell: ({ surplus }) => <Amount value={surplus} currency={currency} fw={600} />,
            },
            { title: 'Result', cell: (report) => <Verdict report={report} /> },
            { title: 'Note', kind: 'text', cell: ({ note }) => note },
          ]}
          linkOf={({ id }) => `/bank/reports/${id}`}
          empty={<Nothing>No report has been signed off.</Nothing>}
        />
      </Section>
    </BankPage>
  );
}

function SignOffDialog({ currency }: { currency: string }): ReactElement {
  const form = useForm({ initialValues: { note: '' } });
  return (
    <ActionDialog
      title={`Sign off the ${currency} report`}
      effect="The report is stored for good under your name, as it is when you confirm."
      confirm="Sign off report"
      form={form}
      run={() =>
        unwrap(api.POST('/api/v1/admin/bank/reports', { body: { currency, note: form.values.note.trim() } }))
      }
      done={(report) =>
        announce(
          `The report is signed off, with a ${surplusWords(report)}.`,
          report.surplus.startsWith('-') ? 'yellow' : 'green',
        )
      }
    >
      <Loaded query={useReport(currency)}>
        {(report) => (
          <>
            <CoverSums report={report} />
            <Facts facts={{ Result: <Verdict report={report} />, 'Open lines': report.onlyAtBank.count }} />
          </>
        )}
      </Loaded>
      <Textarea
        label="Note (optional)"
        description="Say what is being done about any difference. Leave personal details out."
        rows={2}
        maxLength={500}
        data-autofocus
        {...form.getInputProps('note')}
      />
    </ActionDialog>
  );
}
