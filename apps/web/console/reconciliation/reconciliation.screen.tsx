import { Alert, List, Progress, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, ListChecks, Play } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { api, Empty, formatDateTime, Loaded, type Schemas, unwrap } from '../../shared';
import { SealSection } from '../books/seal.section';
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
type Run = Schemas['ReconciliationRun'];

const RUNS = '/api/v1/admin/wallets/reconciliations';
const REFRESH_MS = 1_500;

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
  const latest = useQuery({
    queryKey: ['reconciliation'],
    queryFn: async () => (await unwrap(api.GET(RUNS, { params: { query: { limit: 2 } } }))).items,
    refetchInterval: ({ state }) => state.data?.[0]?.status === 'Running' && REFRESH_MS,
  });
  const running = latest.data?.find(({ status }) => status === 'Running');
  const dialog = (
    <ActionDialog
      title="Check the whole ledger?"
      effect="This reads every entry, and changes nothing. Money keeps moving meanwhile, but a large ledger puts load on the database."
      confirm="Start the check"
      run={() => unwrap(api.POST(RUNS))}
      done="The check has started. You can leave this page meanwhile."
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
          disabled={!!running}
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
              An operator can run <code style={{ whiteSpace: 'nowrap' }}>wallet-framework verify</code>, which
              also compares the ledger with the transactions and with its seals.
            </Text>
          </Section>
        }
      >
        {running && (
          <Section title="Running" description={`Started on ${formatDateTime(running.createdAt)}`}>
            <Progress value={(100 * running.checksDone) / running.checksInAll} aria-label="Checks done" />
            <Text size="sm" role="status">
              {running.checksDone} of {running.checksInAll} checks are done.
            </Text>
          </Section>
        )}
        <Section title="Last result">
          <Loaded query={latest} rows={2}>
            {(runs) => <Result run={runs.find(({ status }) => status !== 'Running')} />}
          </Loaded>
        </Section>
        <SealSection />
      </Columns>
    </Page>
  );
}

function Result({ run }: { run?: Run }): ReactElement {
  if (!run) {
    return (
      <Empty icon={ListChecks} title="Not checked yet">
        The check reads everything, so it runs only when you start it.
      </Empty>
    );
  }
  const { status, balanced, problems, createdAt } = run;
  const checked = `Checked on ${formatDateTime(createdAt)}.`;
  if (status === 'Failed') {
    return (
      <Alert color="yellow" icon={<CircleAlert size={20} />} title="The check was not finished">
        The ledger could not be read on {formatDateTime(createdAt)}. Start the check again.
      </Alert>
    );
  }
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
