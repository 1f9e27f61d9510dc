import { Alert } from '@mantine/core';
import { Landmark } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Amount, DateTime, Empty, useUser } from '../../shared';
import { ActionButton, type Column, Login, TextLink } from '../kit';
import { useAccounts } from './bank.queries';

export function AccountName({ id }: { id: string }): ReactElement {
  const { data, isPending } = useAccounts();
  return <bdi data-loading={isPending || undefined}>{data?.find((each) => each.id === id)?.name ?? '…'}</bdi>;
}

export function NoAccount(): ReactElement {
  return (
    <Empty icon={Landmark} title="No bank account is in use">
      An admin adds one under <TextLink to="/bank/accounts">Bank accounts</TextLink>.
    </Empty>
  );
}

export const DAY_COLUMN: Column<{ date: string }> = {
  title: 'Date',
  cell: ({ date }) => <DateTime value={date} dateOnly />,
};

export function amountColumn(currency: string): Column<{ amount: string }> {
  return {
    title: 'Amount',
    kind: 'amount',
    cell: ({ amount }) => <Amount value={amount} currency={currency} signed fw={600} />,
  };
}

export function SecondOfficerNote({ what, askedBy }: { what: string; askedBy: string }): ReactElement {
  const isOwn = askedBy === useUser().id;
  return (
    <Alert color="yellow" role="note">
      {what} was asked for by <Login id={askedBy} trail="bank" />, and {isOwn ? 'another' : 'a second'}{' '}
      officer must approve it.
    </Alert>
  );
}

export type Decision = 'approve' | 'reject';

/** Whoever asked can take it back, but not approve it. */
export function DecisionButtons(props: {
  askedBy: string;
  dialogOf: (step: Decision) => ReactElement;
}): ReactNode {
  const { askedBy, dialogOf } = props;
  const isOwn = askedBy === useUser().id;
  return (
    <>
      <ActionButton policy="Officer" dialog={dialogOf('reject')}>
        Reject
      </ActionButton>
      {!isOwn && (
        <ActionButton policy="Officer" variant="filled" dialog={dialogOf('approve')}>
          Approve
        </ActionButton>
      )}
    </>
  );
}
