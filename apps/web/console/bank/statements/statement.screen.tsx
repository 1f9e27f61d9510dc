import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, DateTime, download, formatDate, Loaded } from '../../../shared';
import {
  ActionButton,
  DownloadButton,
  Facts,
  Login,
  Nothing,
  Page,
  Section,
  useMay,
  usePathId,
} from '../../kit';
import { bankScreen } from '../bank.frame';
import { byId, PROGRESS_MS, readStatement, REFRESH_MS, type Statement, useAccounts } from '../bank.queries';
import { AccountName, DecisionButtons, SecondOfficerNote } from '../bank.views';
import { LinesTable } from '../lines/lines.table';
import { StatementDecisionDialog, VoidDialog } from './statement.dialogs';
import {
  BookingProgress,
  isWorkedOn,
  SequenceGap,
  statementFacts,
  StatementStatus,
  voidAskerOf,
} from './statement.views';

export default bankScreen(function StatementScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({
    queryKey: ['statement', id],
    queryFn: () => readStatement(id),
    refetchInterval: ({ state }) => (state.data && isWorkedOn(state.data) ? PROGRESS_MS : REFRESH_MS),
  });
  return (
    <Loaded query={query} rows={5}>
      {(statement) => <StatementPage id={id} statement={statement} />}
    </Loaded>
  );
});

function StatementPage({ id, statement }: { id: string; statement: Statement }): ReactElement {
  const { accountId, status, closingDate, fileName, uploadedBy, approvedBy, voidReason } = statement;
  const may = useMay();
  const latestDate = useAccounts().data?.find((each) => each.id === accountId)?.closingDate ?? '';
  const askedBy = status === 'InReview' ? uploadedBy : voidAskerOf(statement);
  const save = (): Promise<void> =>
    download(
      fileName ?? `statement-${closingDate}`,
      api.GET('/api/v1/admin/bank/statements/{id}/file', { ...byId(id), parseAs: 'blob' }),
    );
  return (
    <Page
      title={`Statement of ${formatDate(closingDate)}`}
      badge={<StatementStatus statement={statement} />}
      description={<AccountName id={accountId} />}
      back={{ to: '/bank', label: 'Statements' }}
      actions={
        <>
          {may('Officer') && <DownloadButton save={save}>Download</DownloadButton>}
          {askedBy && (
            <DecisionButtons
              askedBy={askedBy}
              dialogOf={(step) => <StatementDecisionDialog id={id} statement={statement} step={step} />}
            />
          )}
          {!askedBy && status === 'Booked' && closingDate >= latestDate && (
            <ActionButton policy="Officer" dialog={<VoidDialog id={id} statement={statement} />}>
              Void
            </ActionButton>
          )}
        </>
      }
    >
      {askedBy && (
        <SecondOfficerNote what={status === 'InReview' ? 'This import' : 'Its voiding'} askedBy={askedBy} />
      )}
      <SequenceGap statement={statement} />
      <Section title="Details">
        <BookingProgress statement={statement} />
        <Facts
          facts={{
            ...statementFacts(statement),
            File: fileName,
            Uploaded: (
              <>
                <DateTime value={statement.createdAt} /> by <Login id={uploadedBy} trail="bank" />
              </>
            ),
            'Approved by': approvedBy && <Login id={approvedBy} trail="bank" />,
            'Reason for voiding': voidReason,
          }}
        />
      </Section>
      <Section title="Its new lines">
        <LinesTable
          filters={{ statementId: id, order: 'oldest' }}
          version={status}
          empty={<Nothing>It added no line.</Nothing>}
        />
      </Section>
    </Page>
  );
}
