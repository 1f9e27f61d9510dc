import { Button, Text } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { FlaskConical, Plus, ShieldCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, StatusBadge, unwrap } from '../../shared';
import {
  ActionButton,
  type Column,
  FilterBar,
  Page,
  PagedTable,
  pickFilters,
  Section,
  useFilters,
} from '../kit';
import { RuleDialog } from './rule.dialogs';
import { useKindTitle, useRuleKinds } from './rule.queries';
import { OpenToWithdrawals } from './rule.views';
import { type Rule, stateOf } from './rule.words';

const STATUSES = [
  { value: 'true', label: 'Active or expired' },
  { value: 'false', label: 'Inactive' },
];

const COLUMNS: Column<Rule>[] = [
  {
    title: 'What it does',
    kind: 'prose',
    cell: (rule) => (
      <>
        {rule.sentence} <OpenToWithdrawals rule={rule} />
        <Text size="xs" c="dimmed" lineClamp={1}>
          <bdi>{rule.description}</bdi>
        </Text>
      </>
    ),
  },
  { title: 'Verdict', cell: ({ action }) => <StatusBadge status={action} /> },
  { title: 'Status', cell: (rule) => <StatusBadge status={stateOf(rule)} /> },
];

export default function RulesScreen(): ReactElement {
  const filters = pickFilters(useFilters()[0], ['kind', 'isActive']);
  const isFiltered = Object.keys(filters).length > 0;
  const { data: kinds } = useRuleKinds();
  const titleOf = useKindTitle();
  const options = kinds?.map(({ name, title }) => ({ value: name, label: title })) ?? [];
  return (
    <Page
      title="Fraud rules"
      description="Rules judge customers’ transfers, withdrawals and deposits. A decline beats a review."
      actions={
        <>
          <Button
            component={Link}
            to="/rules/dry-run"
            variant="default"
            leftSection={<FlaskConical size={16} />}
          >
            Dry run
          </Button>
          {kinds && (
            <ActionButton
              policy="Officer"
              variant="filled"
              leftSection={<Plus size={16} />}
              dialog={<RuleDialog kinds={kinds} />}
            >
              Add a rule
            </ActionButton>
          )}
        </>
      }
    >
      <Section>
        <FilterBar
          filters={[
            { name: 'kind', label: 'Kind', options },
            { name: 'isActive', label: 'Status', options: STATUSES },
          ]}
        />
        <PagedTable
          label="Fraud rules"
          queryKey={['rules', filters]}
          load={(page) =>
            unwrap(api.GET('/api/v1/admin/fraud/rules', { params: { query: { ...filters, ...page } } }))
          }
          columns={[{ title: 'Kind', cell: titleOf }, ...COLUMNS]}
          linkOf={({ id }) => `/rules/${id}`}
          empty={
            <Empty icon={ShieldCheck} title={isFiltered ? 'No rule matches' : 'No rules yet'}>
              {!isFiltered && 'With no rule, every payment is approved.'}
            </Empty>
          }
        />
      </Section>
    </Page>
  );
}
