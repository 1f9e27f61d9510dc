import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, DateTime, formatMoney, isZero, Loaded, unwrap } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { ActionButton, Columns, Facts, Login, Page, Section, TextLink, usePathId } from '../kit';
import { REFRESH_MS } from '../queues/waiting.column';
import { TransactionActions } from '../transactions/transaction.actions';
import type { Step, Transaction } from '../transactions/transaction.rules';
import { phraseOf } from '../transactions/transaction.words';
import { TransactionStatus } from '../transactions/transactions.table';
import { AddressesSection } from './addresses.section';
import { PartySection } from './party.section';
import type { Report } from './report.queries';
import { REASON_WORDS, ReportStatus } from './report.views';
import { ResolveDialog } from './resolve.dialog';

/** Those that stop a payment, or bring its money back. */
const REMEDIES: Step[] = ['cancel', 'reject', 'fail', 'reverse', 'refundFee'];

export default function ReportScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({
    queryKey: ['report', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/transactions/reports/{id}', { params: { path: { id } } })),
    refetchInterval: REFRESH_MS,
  });
  return (
    <Loaded query={query} rows={5}>
      {(report) => {
        const { transaction, customerNumber, outcome } = report;
        const { receiverCustomerNumber, currency } = transaction;
        return (
          <Page
            title={`Report on a ${phraseOf(transaction)}`}
            badge={<ReportStatus report={report} />}
            description={<DateTime value={report.createdAt} />}
            back={{ to: '/queues', label: 'Reports', filters: { queue: 'reports' } }}
            actions={
              <>
                <TransactionActions transaction={transaction} only={REMEDIES} />
                {!outcome && (
                  <ActionButton policy="Officer" variant="filled" dialog={<ResolveDialog report={report} />}>
                    Resolve
                  </ActionButton>
                )}
              </>
            }
          >
            <Columns aside={<Payment transaction={transaction} />}>
              <Words report={report} />
              <PartySection side="Sender" number={customerNumber} currency={currency} />
              {receiverCustomerNumber && (
                <PartySection side="Receiver" number={receiverCustomerNumber} currency={currency} />
              )}
              <AddressesSection report={report} />
            </Columns>
          </Page>
        );
      }}
    </Loaded>
  );
}

function Words({ report }: { report: Report }): ReactElement {
  const { reason, description, answer, resolvedAt, resolvedBy, refundId } = report;
  return (
    <Section title="The report">
      <Facts
        facts={{
          'The sender': REASON_WORDS[reason],
          'Their words': description,
          Answer: answer,
          Resolved: resolvedAt && resolvedBy && (
            <>
              <DateTime value={resolvedAt} /> by <Login id={resolvedBy} />
            </>
          ),
          Refund: refundId && <TextLink to={`/transactions/${refundId}`}>View the transaction</TextLink>,
        }}
      />
    </Section>
  );
}

function Payment({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, currency, receiverCustomerNumber: to, claimedBy, payoutFileId } = transaction;
  const money = (amount: string): string | false => !isZero(amount) && formatMoney(amount, currency);
  return (
    <Section
      title="The payment"
      actions={
        <TextLink to={`/transactions/${id}`} className="small">
          Open the payment
        </TextLink>
      }
    >
      <Facts
        facts={{
          Status: <TransactionStatus transaction={transaction} />,
          Amount: money(transaction.amount),
          Fee: money(transaction.fee),
          Reversed: money(transaction.reversedAmount),
          To: to ? <CustomerName of={to} /> : transaction.destination,
          'In the name of': transaction.payoutAccount?.name,
          Description: transaction.description,
          Made: <DateTime value={transaction.createdAt} />,
          'IP address': transaction.ipAddress,
          'Claimed by': payoutFileId ? 'a payout file' : claimedBy && <Login id={claimedBy} />,
        }}
      />
    </Section>
  );
}
