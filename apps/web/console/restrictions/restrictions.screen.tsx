import { ShieldCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty } from '../../shared';
import { type Filter, FilterBar, Page, Section, useFilters } from '../kit';
import { RestrictionsTable } from './restrictions.table';

const FILTERS: Filter[] = [
  {
    name: 'isActive',
    label: 'Status',
    options: [
      { value: 'true', label: 'In force' },
      { value: 'false', label: 'Lifted' },
    ],
  },
];

export default function RestrictionsScreen(): ReactElement {
  const [{ isActive }] = useFilters();
  return (
    <Page
      title="Restrictions"
      description="A wallet is frozen while any restriction covers it. Add one on a customer’s or a wallet’s page."
    >
      <Section>
        <FilterBar filters={FILTERS} />
        <RestrictionsTable
          filters={{ isActive }}
          empty={<Empty icon={ShieldCheck} title="No restrictions found" />}
        />
      </Section>
    </Page>
  );
}
