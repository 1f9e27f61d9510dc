import { SimpleGrid } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { formatAmount } from '@app/money';
import { Amount, api, DateTime, Empty, StatusBadge } from '../../shared';
import { nameOf, useCustomer } from '../customers/customer.queries';
import {
  ActionButton,
  ActionMenu,
  Detail,
  DownloadButtons,
  ENTRY_COLUMNS,
  Figure,
  FilterBar,
  Id,
  minorOf,
  Page,
  PagedTable,
  PERIOD_FILTERS,
  Section,
  useFilters,
  usePathId,
} from '../kit';
import { paymentActions } from '../payments/payment.dialogs';
import { RestrictDialog } from '../restrictions/restriction.dialogs';
import { RestrictionsTable } from '../restrictions/restrictions.table';
import type { Wallet } from './wallet.columns';
import { WalletDialog } from './wallet.dialog';
import { findWallet, listEntries } from './wallet.queries';

export default function WalletScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({ queryKey: ['wallet', id], queryFn: () => findWallet(id) });
  return (
    <Detail query={query} noun="wallet">
      {(wallet) => <WalletPage wallet={wallet} />}
    </Detail>
  );
}

function WalletPage({ wallet }: { wallet: Wallet }): ReactElement {
  const { id, customerId, currency, status, balance, availableBalance, createdAt } = wallet;
  const { data: owner } = useCustomer(customerId);
  const held = formatAmount(minorOf(balance) - minorOf(availableBalance), currency);
  const isOpen = status !== 'Closed';
  const actions = (
    <>
      {status === 'Active' && (
        <ActionButton policy="Officer" dialog={<WalletDialog wallet={wallet} action="freeze" />}>
          Freeze
        </ActionButton>
      )}
      {status === 'Frozen' && (
        <ActionButton policy="Officer" dialog={<WalletDialog wallet={wallet} action="unfreeze" />}>
          Unfreeze
        </ActionButton>
      )}
      {!isOpen && owner?.status === 'Active' && (
        <ActionButton policy="Officer" dialog={<WalletDialog wallet={wallet} action="reopen" />}>
          Reopen
        </ActionButton>
      )}
      {isOpen && owner && (
        <ActionMenu label="Move money" actions={paymentActions([currency], owner.customerNumber)} />
      )}
      {isOpen && (
        <ActionMenu
          actions={[
            { label: 'Restrict wallet', policy: 'Officer', dialog: <RestrictDialog walletId={id} /> },
            {
              label: 'Close wallet',
              policy: 'Officer',
              isDangerous: true,
              dialog: <WalletDialog wallet={wallet} action="close" />,
            },
          ]}
        />
      )}
    </>
  );
  return (
    <Page
      title={`${currency} wallet`}
      badge={<StatusBadge status={status} />}
      description={
        <>
          Opened <DateTime value={createdAt} dateOnly /> · <Id value={id} isWhole />
        </>
      }
      back={{ to: `/customers/${customerId}`, label: owner ? nameOf(owner) : 'Customer' }}
      actions={actions}
    >
      <Section>
        <SimpleGrid cols={{ base: 1, xs: 3 }}>
          {Object.entries({ Balance: balance, Held: held, Available: availableBalance }).map(
            ([label, value]) => (
              <Figure key={label} label={label}>
                <Amount value={value} currency={currency} />
              </Figure>
            ),
          )}
        </SimpleGrid>
      </Section>
      <Section title="Restrictions">
        <RestrictionsTable filters={{ walletId: id }} />
      </Section>
      <Entries wallet={wallet} />
    </Page>
  );
}

function Entries({ wallet: { id, currency } }: { wallet: Wallet }): ReactElement {
  const [{ from, to }] = useFilters();

  return (
    <Section
      title="Entries"
      actions={
        <DownloadButtons
          verb="Download"
          size="xs"
          fileName={`statement-${currency}-${id}`}
          load={(format) =>
            api.GET('/api/v1/admin/wallets/{id}/statement', {
              params: { path: { id }, query: { from, to, ...format } },
              parseAs: 'blob',
            })
          }
        />
      }
    >
      <FilterBar filters={PERIOD_FILTERS} />
      <PagedTable
        label="Entries"
        queryKey={['entries', id, from, to]}
        load={(page) => listEntries(id, { from, to, ...page })}
        columns={ENTRY_COLUMNS}
        linkOf={({ transactionId }) => `/transactions/${transactionId}`}
        empty={<Empty title="No entries">No money moved in this period.</Empty>}
      />
    </Section>
  );
}
