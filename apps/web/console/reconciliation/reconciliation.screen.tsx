import { Alert, List, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, ListChecks, Play } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { api, Empty, formatDateTime, Loaded, type Schemas, unwrap } from '../../shared';
import {
  ActionButton,
  ActionDialog,
  type Column,
  Columns,
  DataTable,
  Page,
  Section,
  shortId,
  TextLink,
} from '../kit';

type Problem = Schemas['Reconciliation']['problems'][number];
type Run = Schemas['Reconciliation'] & { endedAt: string };

/** What is checked, by the name of the problem that it is if it does not hold. */
const CHECKS: Record<Problem['kind'], string> = {
  currency_not_zero: 'Each currency sums to zero',
  balance_mismatch: 'Each balance equals its entries',
  entry_mismatch: 'Each running balance is right',
  posting_mismatch: 'Each posting has exactly its legs',
  hold_mismatch: 'Each hold equals what waits',
  checkpoint_mismatch: 'Each checkpoint equals its entries',
  status_mismatch: 'Frozen wallets match their restrictions',
};

function placeOf({ transactionId, walletId, currency }: Problem): ReactNode {
  if (transactionId)
    return <TextLink to={`/transactions/${transactionId}`}>Transaction {shortId(transactionId)}</TextLink>;
  return walletId ? <TextLink to={`/wallets/${walletId}`}>Wallet {shortId(walletId)}</TextLink> : currency;
}

const COLUMNS: Column<Problem>[] = [
  {
    title: 'The check that failed',
    kind: 'prose',
    cell: ({ kind, detail }) => (
      <>
        {CHECKS[kind]}
        <Text size="xs" c="dimmed">
          {detail}
        </Text>
      </>
    ),
  },
  { title: 'Where', cell: placeOf },
];

export default function ReconciliationScreen(): ReactElement {
  // It is no query, since those are read again by themselves, and this reads the whole ledger.
  const check = useMutation({
    mutationFn: async (): Promise<Run> => ({
      ...(await unwrap(api.GET('/api/v1/admin/wallets/reconciliation'))),
      endedAt: new Date().toISOString(),
    }),
  });
  const dialog = (
    <ActionDialog
      title="Check the whole ledger?"
      effect="This reads every entry, and changes nothing. Money keeps moving meanwhile, but a large ledger puts load on the database."
      confirm="Start the check"
      run={() => Promise.resolve()}
      done={() => check.mutate()}
    />
  );
  return (
    <Page
      title="Reconciliation"
      description="Checks that the ledger agrees with itself."
      actions={
        <ActionButton
          policy="Officer"
          variant="filled"
          leftSection={<Play size={16} />}
          loading={check.isPending}
          dialog={dialog}
        >
          Check the ledger
        </ActionButton>
      }
    >
      <Columns
        aside={
          <Section title="What is checked">
            <List size="sm" spacing={6}>
              {Object.values(CHECKS).map((check) => (
                <List.Item key={check}>{check}</List.Item>
              ))}
            </List>
            <Text size="sm" c="dimmed">
              If the ledger is too large for an answer to come in time, an operator runs{' '}
              <code style={{ whiteSpace: 'nowrap' }}>wallet-framework verify</code>, which checks more as
              well.
            </Text>
          </Section>
        }
      >
        <Section title="Result">
          {check.isIdle ? (
            <Empty icon={ListChecks} title="Not checked yet">
              The check reads everything, so it runs only when you start it.
            </Empty>
          ) : (
            <Loaded query={{ ...check, refetch: () => check.mutate() }} rows={2}>
              {(run) => <Result run={run} />}
            </Loaded>
          )}
        </Section>
      </Columns>
    </Page>
  );
}

function Result({ run: { balanced, problems, endedAt } }: { run: Run }): ReactElement {
  const checked = `Checked on ${formatDateTime(endedAt)}.`;
  return balanced ? (
    <Alert color="green" icon={<CircleCheck size={20} />} title="The ledger is in order">
      Every check holds. {checked}
    </Alert>
  ) : (
    <>
      <Alert color="red" icon={<CircleAlert size={20} />} title="The ledger does not agree with itself">
        Tell whoever operates this installation now. An adjustment does not mend this. {checked}
      </Alert>
      <DataTable label="Problems" rows={problems} columns={COLUMNS} empty={null} />
    </>
  );
}
