import { Alert, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { api, DateTime, formatMoney, Loaded, unwrap } from '../../../shared';
import { CustomerName } from '../../customers/customer.views';
import {
  ActionButton,
  Columns,
  DataTable,
  Facts,
  Id,
  Nothing,
  Page,
  Section,
  shortId,
  TextLink,
  usePathId,
} from '../../kit';
import { bankScreen } from '../bank.frame';
import { byId, type Line, REFRESH_MS } from '../bank.queries';
import { AccountName } from '../bank.views';
import { BookDialog, UnmatchDialog } from './line.dialogs';
import { adviceOn, lineFacts, linePhrase, whyOpen } from './line.words';
import { LineStatus, movementColumns } from './lines.table';
import { MatchDialog } from './match.dialog';

const BUSY_REFRESH_MS = 3_000;

export default bankScreen(function LineScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({
    queryKey: ['bank line', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/bank/lines/{id}', byId(id))),
    refetchInterval: ({ state }) => (state.data?.isBusy ? BUSY_REFRESH_MS : REFRESH_MS),
  });
  return (
    <Loaded query={query} rows={5}>
      {(line) => <LinePage line={line} />}
    </Loaded>
  );
});

function LinePage({ line }: { line: Line }): ReactElement {
  const { id, status, isBusy, amount, rest, currency, statementId, suggestion } = line;
  const isOpen = status === 'Open';
  const seemsBooked = !!suggestion?.candidates.length;
  return (
    <Page
      title={linePhrase(amount, currency).replace(/^./, (first) => first.toUpperCase())}
      badge={<LineStatus line={line} />}
      description={
        <>
          <DateTime value={line.date} dateOnly />, <AccountName id={line.accountId} />
        </>
      }
      back={{ to: '/bank/lines', label: 'Open lines' }}
      actions={
        <>
          {isOpen && !isBusy && (
            <>
              <ActionButton
                policy="Officer"
                variant={seemsBooked ? 'filled' : 'default'}
                dialog={<MatchDialog line={line} />}
              >
                Match
              </ActionButton>
              <ActionButton
                policy="Officer"
                variant={seemsBooked ? 'default' : 'filled'}
                dialog={<BookDialog line={line} />}
              >
                Book
              </ActionButton>
            </>
          )}
          {!isBusy && (status === 'Matched' || line.lineIds.length > 0) && (
            <ActionButton policy="Officer" dialog={<UnmatchDialog line={line} />}>
              Undo the match
            </ActionButton>
          )}
        </>
      }
    >
      {isOpen && (
        <Alert color={line.openBecause === 'suspect_debit' ? 'red' : 'yellow'} role="note">
          <b>{whyOpen(line)}</b> {adviceOn(line)}
        </Alert>
      )}
      <Columns aside={<Links line={line} />}>
        <Section title="What the bank says">
          <Facts
            facts={{
              ...lineFacts(line),
              'End-to-end id': line.endToEndId,
              'Marked as a return': line.isReturn && 'Yes',
              'Still open': isOpen && rest !== amount && formatMoney(rest, currency, { signed: true }),
              Statement: statementId && (
                <TextLink to={`/bank/statements/${statementId}`}>View the statement</TextLink>
              ),
              Id: <Id value={id} />,
            }}
          />
        </Section>
        <Suggestions line={line} />
      </Columns>
    </Page>
  );
}

function Suggestions({ line: { suggestion, currency } }: { line: Line }): ReactNode {
  if (!suggestion) return null;
  const { candidates, customerNumber, payoutId, payoutFileId } = suggestion;
  const facts = {
    'It names the customer': customerNumber && <CustomerName of={customerNumber} />,
    'It has the id of': payoutId && <TextLink to={`/transactions/${payoutId}`}>This payout</TextLink>,
    'It belongs to': payoutFileId && (
      <TextLink to={`/bank/payout-files/${payoutFileId}`}>This payout file</TextLink>
    ),
  };
  const hasFacts = Object.values(facts).some(Boolean);
  if (!hasFacts && candidates.length === 0) return null;
  return (
    <Section title="What it may be">
      {hasFacts && <Facts facts={facts} />}
      <DataTable
        label="Suggestions"
        rows={candidates}
        columns={movementColumns(currency)}
        linkOf={({ transactionId }) => `/transactions/${transactionId}`}
        empty={null}
      />
    </Section>
  );
}

function Links({ line: { transactionIds, lineIds } }: { line: Line }): ReactElement {
  const link = (noun: string, path: string) => (id: string) => (
    <Text key={id} component="div" size="sm">
      <TextLink to={`${path}/${id}`}>
        {noun} {shortId(id)}
      </TextLink>
    </Text>
  );
  return (
    <Section title="What accounts for it">
      {transactionIds.map(link('Transaction', '/transactions'))}
      {lineIds.map(link('Line', '/bank/lines'))}
      {transactionIds.length + lineIds.length === 0 && <Nothing>Nothing yet.</Nothing>}
    </Section>
  );
}
