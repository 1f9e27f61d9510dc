import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { DateTime, StatusBadge } from '../../shared';
import { type Column, shortId, TextLink, isId } from '../kit';
import { type Customer, nameOf, useCustomer } from './customer.queries';

export const CUSTOMER_COLUMNS: Column<Customer>[] = [
  { title: 'Name', cell: (customer) => <bdi className="clipped">{nameOf(customer)}</bdi> },
  { title: 'Email', kind: 'text', cell: ({ email }) => email },
  { title: 'Number', cell: ({ customerNumber }) => <span className="amount">{customerNumber}</span> },
  { title: 'KYC', cell: ({ kycStatus }) => <StatusBadge status={kycStatus} /> },
  { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
  { title: 'Joined', cell: ({ createdAt }) => <DateTime value={createdAt} dateOnly /> },
];

export const NAME_KEPT_MS = 300_000;

interface CustomerNameProps {
  /** An id or a number. */
  of: string;
  /** No link, as in a dialog. */
  isPlain?: boolean;
  /** No number, where there is little room. */
  isBare?: boolean;
}

/** A customer's name and number. Each costs a request, and a session may make only so many: keep tables of them short. */
export function CustomerName({ of: key, isPlain, isBare }: CustomerNameProps): ReactElement {
  const { data: customer, isPending } = useCustomer(key, NAME_KEPT_MS);
  if (!customer) return <bdi data-loading={isPending || undefined}>{isId(key) ? shortId(key) : key}</bdi>;
  const name = <bdi>{nameOf(customer)}</bdi>;
  return (
    <>
      {isPlain ? name : <TextLink to={`/customers/${customer.id}`}>{name}</TextLink>}{' '}
      {!isBare && (
        <Text span inherit c="dimmed" className="amount">
          {customer.customerNumber}
        </Text>
      )}
    </>
  );
}
