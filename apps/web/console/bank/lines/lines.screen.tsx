import { CheckCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty } from '../../../shared';
import { FilterBar, Section, useFilters } from '../../kit';
import { BankPage, bankScreen } from '../bank.frame';
import { isActive, useAccounts } from '../bank.queries';
import { LinesTable } from './lines.table';

export default bankScreen(function LinesScreen(): ReactElement {
  const [{ status = 'Open', accountId }] = useFilters();
  const accounts = useAccounts().data?.filter(isActive) ?? [];
  const isOpen = status === 'Open';
  return (
    <BankPage
      title={isOpen ? 'Open lines' : 'Lines'}
      description={
        isOpen
          ? 'Money that has moved at the bank, and waits for a person to say what it is. Oldest first.'
          : 'Newest first.'
      }
    >
      <Section>
        <FilterBar
          filters={[
            { name: 'status', label: 'Status', options: ['Booked', 'Matched'], anyLabel: 'Open' },
            {
              name: 'accountId',
              label: 'Account',
              options: accounts.map(({ id, name }) => ({ value: id, label: name })),
            },
          ]}
        />
        <LinesTable
          filters={{ status, accountId, order: isOpen ? 'oldest' : 'newest' }}
          empty={<Empty icon={CheckCheck} title={isOpen ? 'No line is open' : 'No such lines'} />}
        />
      </Section>
    </BankPage>
  );
});
