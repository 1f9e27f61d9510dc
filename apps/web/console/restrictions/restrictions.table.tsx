import { Badge, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { api, DateTime, type Schemas, unwrap, useUser } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { ActionButton, type Column, type Filters, Login, Nothing, PagedTable, TextLink } from '../kit';
import { LiftDialog } from './restriction.dialogs';

type Restriction = Schemas['Restriction'];

function Subject({ customerId, walletId, isFreeze }: Restriction): ReactElement {
  if (!walletId) return <TextLink to={`/customers/${customerId}`}>All wallets</TextLink>;
  return <TextLink to={`/wallets/${walletId}`}>{isFreeze ? 'One wallet (freeze)' : 'One wallet'}</TextLink>;
}

function Story(restriction: Restriction): ReactElement {
  const { reason, createdAt, createdBy, liftReason, liftedAt, liftedBy } = restriction;
  return (
    <>
      <bdi>{reason}</bdi>
      <Text size="xs" c="dimmed" component="div">
        Set <DateTime value={createdAt} />{' '}
        {createdBy && (
          <>
            by{' '}
            <Login
              id={createdBy}
              trail="wallets"
              unnamed={restriction.isOwnLock ? 'the customer' : undefined}
            />
          </>
        )}
      </Text>
      {liftedAt && (
        <Text size="xs" c="dimmed" component="div">
          Lifted <DateTime value={liftedAt} />{' '}
          {liftedBy && (
            <>
              by <Login id={liftedBy} trail="wallets" />
            </>
          )}{' '}
          <q>
            <bdi>{liftReason}</bdi>
          </q>
        </Text>
      )}
    </>
  );
}

function Lift({ restriction }: { restriction: Restriction }): ReactNode {
  const user = useUser();
  if (!restriction.isActive) return null;
  if (restriction.needsSecondOfficer && restriction.createdBy === user.id) {
    return (
      <Text size="xs" c="dimmed">
        For another officer
      </Text>
    );
  }
  return (
    <ActionButton policy="Officer" size="xs" dialog={<LiftDialog restriction={restriction} />}>
      Lift
    </ActionButton>
  );
}

const CUSTOMER: Column<Restriction> = {
  title: 'Customer',
  cell: ({ customerId }) => (
    <span className="clipped">
      <CustomerName of={customerId} isBare />
    </span>
  ),
};

const COLUMNS: Column<Restriction>[] = [
  { title: 'Covers', cell: (restriction) => <Subject {...restriction} /> },
  {
    title: 'Status',
    cell: (restriction) =>
      restriction.isActive ? (
        <Badge color="red">{restriction.isOwnLock ? 'Own lock' : 'In force'}</Badge>
      ) : (
        <Badge color="gray">Lifted</Badge>
      ),
  },
  { title: 'Reason', kind: 'prose', cell: (restriction) => <Story {...restriction} /> },
  { title: 'Actions', kind: 'actions', cell: (restriction) => <Lift restriction={restriction} /> },
];

/** With `customerId` or `walletId` among the filters, it is a part of that page. */
export function RestrictionsTable({ filters, empty }: { filters: Filters; empty?: ReactNode }): ReactElement {
  const isPart = !!(filters.customerId ?? filters.walletId);
  return (
    <PagedTable
      label="Restrictions"
      queryKey={['restrictions', filters]}
      load={(page) =>
        unwrap(api.GET('/api/v1/admin/wallets/restrictions', { params: { query: { ...filters, ...page } } }))
      }
      pageSize={isPart ? 5 : 12}
      columns={isPart ? COLUMNS : [CUSTOMER, ...COLUMNS]}
      empty={empty ?? <Nothing>No restrictions, now or before.</Nothing>}
    />
  );
}
