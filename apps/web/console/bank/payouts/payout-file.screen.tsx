import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, DateTime, formatMoney, Loaded, unwrap } from '../../../shared';
import { ActionButton, Facts, Id, Login, Nothing, Page, PagedTable, Section, usePathId } from '../../kit';
import { findTransaction } from '../../transactions/transaction.queries';
import { COLUMN } from '../../transactions/transactions.table';
import { bankScreen } from '../bank.frame';
import { byId, type PayoutFile, PROGRESS_MS, REFRESH_MS } from '../bank.queries';
import { AccountName } from '../bank.views';
import { FetchDialog } from './payout-file.dialogs';
import { contentWords, Fetches, FileStatus } from './payout-file.views';

/** Each payout costs a request. */
const PAGE_SIZE = 10;

export default bankScreen(function PayoutFileScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({
    queryKey: ['payout file', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/bank/payout-files/{id}', byId(id))),
    refetchInterval: ({ state }) => (state.data?.status === 'Making' ? PROGRESS_MS : REFRESH_MS),
  });
  return (
    <Loaded query={query} rows={5}>
      {(file) => <FilePage file={file} />}
    </Loaded>
  );
});

function FilePage({ file }: { file: PayoutFile }): ReactElement {
  const { id, status, total, currency, transactionIds } = file;
  return (
    <Page
      title={`Payout file of ${formatMoney(total, currency)}`}
      badge={<FileStatus file={file} />}
      description={<DateTime value={file.createdAt} />}
      back={{ to: '/bank/payout-files', label: 'Payout files' }}
      actions={
        (status === 'Ready' || status === 'Fetched') && (
          <ActionButton
            policy="Officer"
            variant={status === 'Ready' ? 'filled' : 'default'}
            dialog={<FetchDialog file={file} />}
          >
            Download
          </ActionButton>
        )
      }
    >
      <Section title="Details">
        <Facts
          facts={{
            'Paid from': <AccountName id={file.accountId} />,
            'It has': contentWords(file),
            'Made by': <Login id={file.createdBy} trail="bank" />,
            'Downloaded by': file.fetches.length > 0 ? <Fetches file={file} /> : 'nobody',
            'Id at the bank': <Id value={id.replaceAll('-', '')} isWhole />,
          }}
        />
      </Section>
      <Section title="Payouts">
        <PagedTable
          label="Payouts"
          queryKey={['filed payouts', id, transactionIds.length]}
          pageSize={PAGE_SIZE}
          load={async ({ limit, cursor = '0' }) => {
            const end = Number(cursor) + limit;
            const found = await Promise.all(transactionIds.slice(Number(cursor), end).map(findTransaction));
            return {
              items: found.filter((each) => each !== null),
              nextCursor: end < transactionIds.length ? String(end) : null,
            };
          }}
          columns={[
            COLUMN.type,
            COLUMN.amount,
            COLUMN.status,
            COLUMN.from,
            {
              title: 'To',
              kind: 'text',
              cell: ({ payoutAccount, destination }) =>
                payoutAccount ? `${payoutAccount.name}, ${payoutAccount.iban}` : destination,
            },
          ]}
          linkOf={(payout) => `/transactions/${payout.id}`}
          empty={<Nothing>It has none.</Nothing>}
        />
      </Section>
    </Page>
  );
}
