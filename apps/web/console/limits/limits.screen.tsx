import { Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Loaded, statusWords } from '../../shared';
import { KYC_STATUSES } from '../customers/customer.queries';
import { ActionButton, type Column, DataTable, Page, Section, useCurrencies, useTrialBalance } from '../kit';
import { LimitDialog, RemoveLimitDialog } from './limit.dialogs';
import { useLimits } from './limit.queries';
import { type Limit, limitFor, type LimitKey, limitKeyWords, limitWords } from './limit.rules';

/** `inherited` holds unless the status has a limit of its `own`. */
type Row = LimitKey & { own?: Limit; inherited?: Limit };

function rowsOf(limits: Limit[], currency: string): Row[] {
  return KYC_STATUSES.map((kycStatus) => {
    const key = { kycStatus, currency };
    const own = limits.find((each) => each.kycStatus === kycStatus && each.currency === currency);
    const others = limits.filter((each) => each !== own);
    return { ...key, own, inherited: limitFor(others, key) };
  });
}

const COLUMNS: Column<Row>[] = [
  { title: 'KYC status', cell: ({ kycStatus }) => statusWords(kycStatus) },
  {
    title: 'Largest balance',
    kind: 'prose',
    cell: ({ own, inherited }) =>
      own ? (
        <b>{limitWords(own)}</b>
      ) : (
        <Text span inherit c="dimmed">
          {limitWords(inherited)}
          {inherited && `, inherited from “${statusWords(inherited.kycStatus)}”`}
        </Text>
      ),
  },
  { title: 'Actions', kind: 'actions', cell: (row) => <Actions {...row} /> },
];

function Actions(row: Row): ReactElement {
  const button = { policy: 'Admin', size: 'compact-sm', variant: 'subtle' } as const;
  const verb = row.own ? 'Change' : 'Set';
  return (
    <Group gap={4} justify="flex-end">
      {row.own && (
        <ActionButton
          {...button}
          color="red"
          aria-label={`Remove the limit for ${limitKeyWords(row)}`}
          dialog={<RemoveLimitDialog own={row.own} next={row.inherited} />}
        >
          Remove
        </ActionButton>
      )}
      <ActionButton
        {...button}
        aria-label={`${verb} the limit for ${limitKeyWords(row)}`}
        dialog={<LimitDialog {...row} />}
      >
        {verb}
      </ActionButton>
    </Group>
  );
}

export default function LimitsScreen(): ReactElement {
  const books = useTrialBalance();
  const offered = useCurrencies();
  const query = useLimits();
  const sectionsOf = (limits: Limit[]): ReactElement[] =>
    [...new Set([...offered, ...limits.map(({ currency }) => currency)])].map((currency) => (
      <Section key={currency} title={currency}>
        <DataTable
          label={`Limits in ${currency}`}
          rows={rowsOf(limits, currency)}
          columns={COLUMNS}
          empty={null}
        />
      </Section>
    ));
  return (
    <Page
      title="Balance limits"
      description="The most that a wallet may hold. A transfer over it fails, and a deposit goes to Suspense. A status with no limit of its own inherits that of the next higher status that has one."
    >
      <Loaded query={books}>{() => <Loaded query={query}>{sectionsOf}</Loaded>}</Loaded>
    </Page>
  );
}
