import { Badge } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { DateTime, Loaded, StatusBadge } from '../../shared';
import {
  ActionButton,
  ActionMenu,
  Columns,
  DataTable,
  Detail,
  Facts,
  Id,
  Nothing,
  Page,
  Section,
  TextLink,
  useMay,
  usePathId,
} from '../kit';
import { paymentActions } from '../payments/payment.dialogs';
import { RestrictDialog } from '../restrictions/restriction.dialogs';
import { RestrictionsTable } from '../restrictions/restrictions.table';
import { TransactionsTable } from '../transactions/transactions.table';
import { WALLET_COLUMNS } from '../wallets/wallet.columns';
import { OpenWalletDialog } from '../wallets/wallet.dialog';
import { walletsOf } from '../wallets/wallet.queries';
import {
  CloseCustomerDialog,
  EditDialog,
  EraseDialog,
  KycDialog,
  ReopenCustomerDialog,
  SignOutDialog,
} from './customer.dialogs';
import { CustomerHistory } from './customer.history';
import { type Customer, nameOf, useCustomer } from './customer.queries';
import { EarlierDetails } from './earlier-details.section';
import { troublesOf } from './standing.rules';

export default function CustomerScreen(): ReactElement {
  return (
    <Detail query={useCustomer(usePathId())} noun="customer">
      {(customer) => <CustomerPage customer={customer} />}
    </Detail>
  );
}

function CustomerPage({ customer }: { customer: Customer }): ReactElement {
  const may = useMay();
  const { id, customerNumber, erasedAt } = customer;
  const isActive = customer.status === 'Active';
  const wallets = useQuery({
    queryKey: ['wallets', { customerId: id }],
    queryFn: () => walletsOf(id),
    select: (items) => items.toReversed(),
  });
  const open = wallets.data?.filter(({ status }) => status !== 'Closed') ?? [];

  const actions = (
    <>
      <ActionMenu
        label="Move money"
        actions={paymentActions(
          open.map(({ currency }) => currency),
          customerNumber,
        )}
      />
      <ActionMenu
        actions={[
          !erasedAt && {
            label: 'Restrict customer',
            policy: 'Officer',
            dialog: <RestrictDialog customerId={id} />,
          },
          isActive && {
            label: 'Sign out everywhere',
            policy: 'Officer',
            dialog: <SignOutDialog customer={customer} />,
          },
          isActive && {
            label: 'Open a wallet',
            policy: 'Officer',
            dialog: (
              <OpenWalletDialog customerId={id} held={wallets.data?.map(({ currency }) => currency) ?? []} />
            ),
          },
          !isActive &&
            !erasedAt && {
              label: 'Reopen account',
              policy: 'Admin',
              dialog: <ReopenCustomerDialog customer={customer} />,
            },
          isActive && {
            label: 'Close account',
            policy: 'Admin',
            isDangerous: true,
            dialog: <CloseCustomerDialog customer={customer} />,
          },
          !isActive &&
            !erasedAt && {
              label: 'Erase personal data',
              policy: 'Admin',
              isDangerous: true,
              dialog: <EraseDialog customer={customer} />,
            },
        ]}
      />
    </>
  );
  return (
    <Page
      title={nameOf(customer)}
      tabTitle={`Customer ${customerNumber}`}
      badge={
        <>
          <StatusBadge status={customer.status} />
          {troublesOf(open).map((trouble) => (
            <Badge key={trouble} color="red">
              {trouble}
            </Badge>
          ))}
        </>
      }
      description={`Customer ${customerNumber}`}
      back={may('Admin') ? { to: '/customers', label: 'Customers' } : undefined}
      actions={actions}
    >
      <Columns aside={<Details customer={customer} />}>
        <Section title="Wallets">
          <Loaded query={wallets} rows={1}>
            {(rows) => (
              <DataTable
                label="Wallets"
                rows={rows}
                columns={WALLET_COLUMNS}
                linkOf={(wallet) => `/wallets/${wallet.id}`}
                empty={<Nothing>No wallets.</Nothing>}
              />
            )}
          </Loaded>
        </Section>
        <Section title="Restrictions">
          <RestrictionsTable filters={{ customerId: id }} />
        </Section>
        <Section
          title="Transactions"
          actions={
            <TextLink to="/transactions" filters={{ customerNumber }} className="small">
              Filter or export
            </TextLink>
          }
        >
          <TransactionsTable
            filters={{ customerNumber }}
            seenBy={customerNumber}
            pageSize={10}
            empty={<Nothing>No transactions yet.</Nothing>}
          />
        </Section>
        <EarlierDetails id={id} />
        {may('Admin') && <CustomerHistory id={id} />}
      </Columns>
    </Page>
  );
}

function Details({ customer }: { customer: Customer }): ReactElement {
  const { id, email, emailVerified, phoneNumber, kycStatus, createdAt, erasedAt } = customer;
  const isActive = customer.status === 'Active';
  return (
    <>
      <Section
        title="Details"
        actions={
          isActive && (
            <ActionButton policy="Officer" size="xs" dialog={<EditDialog customer={customer} />}>
              Edit details
            </ActionButton>
          )
        }
      >
        <Facts
          facts={{
            Email: email,
            Phone: phoneNumber,
            Joined: <DateTime value={createdAt} />,
            Erased: erasedAt && <DateTime value={erasedAt} />,
            Id: <Id value={id} isWhole />,
          }}
        />
      </Section>
      <Section
        title="Verification"
        actions={
          isActive && (
            <ActionButton policy="Officer" size="xs" dialog={<KycDialog customer={customer} />}>
              Change KYC
            </ActionButton>
          )
        }
      >
        <Facts
          facts={{
            KYC: <StatusBadge status={kycStatus} />,
            Email: !erasedAt && (emailVerified ? 'Verified' : 'Not verified'),
          }}
        />
      </Section>
    </>
  );
}
