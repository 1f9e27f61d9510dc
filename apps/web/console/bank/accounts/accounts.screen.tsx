import { SimpleGrid } from '@mantine/core';
import { Landmark } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty, formatDate, formatMoney, Loaded, StatusBadge } from '../../../shared';
import { ActionButton, Facts, Id, Section } from '../../kit';
import { BankPage, bankScreen } from '../bank.frame';
import { type BankAccount, useAccounts } from '../bank.queries';
import { DecisionButtons, SecondOfficerNote } from '../bank.views';
import { AccountDecisionDialog, AccountDialog } from './account.dialogs';
import { accountFacts, changeFacts } from './account.words';
import { ColumnsDialog } from './columns.dialog';

export default bankScreen(function AccountsScreen(): ReactElement {
  return (
    <BankPage
      title="Bank accounts"
      description="Where customers’ money is kept. In each currency, one account takes top-ups, and one pays out."
      actions={
        <ActionButton policy="Admin" variant="filled" dialog={<AccountDialog />}>
          Add a bank account
        </ActionButton>
      }
    >
      <Loaded query={useAccounts()}>
        {(accounts) =>
          accounts.length > 0 ? (
            accounts.map((account) => <Account key={account.id} account={account} />)
          ) : (
            <Section>
              <Empty icon={Landmark} title="No bank accounts yet">
                An admin adds one, with its balance on the day from which statements will be uploaded.
              </Empty>
            </Section>
          )
        }
      </Loaded>
    </BankPage>
  );
});

function Account({ account }: { account: BankAccount }): ReactElement {
  const { id, name, status, currency, closingDate, closingBalance, csv, waitingChange } = account;
  const askedBy = (status === 'InReview' || waitingChange) && account.requestedBy;
  return (
    <Section
      title={name}
      description={<StatusBadge status={status} />}
      actions={
        <>
          {status !== 'Rejected' && (
            <>
              <ActionButton policy="Admin" dialog={<ColumnsDialog account={account} />}>
                CSV columns
              </ActionButton>
              <ActionButton policy="Admin" dialog={<AccountDialog account={account} />}>
                Change
              </ActionButton>
            </>
          )}
          {askedBy && (
            <DecisionButtons
              askedBy={askedBy}
              dialogOf={(step) => <AccountDecisionDialog account={account} step={step} />}
            />
          )}
        </>
      }
    >
      {askedBy && <SecondOfficerNote what={waitingChange ? 'A change' : 'This account'} askedBy={askedBy} />}
      <SimpleGrid cols={{ base: 1, md: 2 }} spacing="lg" style={{ alignItems: 'start' }}>
        <Facts facts={accountFacts(account)} />
        <Facts
          facts={{
            ...changeFacts(account),
            'Latest statement':
              closingDate && closingBalance
                ? `${formatMoney(closingBalance, currency)} on ${formatDate(closingDate)}`
                : 'None yet',
            Reads: csv ? 'camt.053 and CSV' : 'camt.053',
            Id: <Id value={id} />,
          }}
        />
      </SimpleGrid>
    </Section>
  );
}
