import { Banknote } from 'lucide-react';
import type { ReactElement } from 'react';
import { Amount, api, DateTime, Empty, unwrap } from '../../../shared';
import { ActionButton, type Column, PagedTable, Section, TextLink } from '../../kit';
import { BankPage, bankScreen } from '../bank.frame';
import { isActive, type PayoutFile, REFRESH_MS, useAccounts } from '../bank.queries';
import { MakeFileDialog } from './payout-file.dialogs';
import { Fetches, FileStatus } from './payout-file.views';

const COLUMNS: Column<PayoutFile>[] = [
  { title: 'Made', cell: ({ createdAt }) => <DateTime value={createdAt} /> },
  { title: 'Payouts', kind: 'amount', cell: ({ count }) => count },
  {
    title: 'Total',
    kind: 'amount',
    cell: ({ total, currency }) => <Amount value={total} currency={currency} fw={600} />,
  },
  { title: 'Status', cell: (file) => <FileStatus file={file} /> },
  {
    title: 'Downloaded by',
    kind: 'prose',
    cell: (file) => (file.fetches.length > 0 ? <Fetches file={file} /> : 'nobody'),
  },
];

export default bankScreen(function PayoutFilesScreen(): ReactElement {
  const { data: accounts } = useAccounts();
  // Only EUR is paid by file, and one account of a currency pays out.
  const payer = accounts?.find((account) => isActive(account) && account.paysOut);
  return (
    <BankPage
      title="Payout files"
      description={
        <span className="prose">
          SEPA orders for the{' '}
          <TextLink to="/queues" filters={{ queue: 'payouts' }}>
            withdrawals that wait
          </TextLink>
          , to give to the bank.
        </span>
      }
      actions={
        payer && (
          <ActionButton policy="Officer" variant="filled" dialog={<MakeFileDialog account={payer} />}>
            Make a payout file
          </ActionButton>
        )
      }
    >
      <Section>
        <PagedTable
          label="Payout files"
          queryKey={['payout files']}
          load={(page) => unwrap(api.GET('/api/v1/admin/bank/payout-files', { params: { query: page } }))}
          columns={COLUMNS}
          linkOf={({ id }) => `/bank/payout-files/${id}`}
          refreshMs={REFRESH_MS}
          empty={
            <Empty icon={Banknote} title="No payout files yet">
              {accounts && !payer && 'They need a EUR account that pays out.'}
            </Empty>
          }
        />
      </Section>
    </BankPage>
  );
});
