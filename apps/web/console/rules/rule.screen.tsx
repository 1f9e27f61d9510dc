import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { DateTime, Loaded, StatusBadge } from '../../shared';
import {
  ActionButton,
  Columns,
  Facts,
  Id,
  Nothing,
  Page,
  Section,
  TextLink,
  useMay,
  usePathId,
} from '../kit';
import { COLUMN, TransactionsTable } from '../transactions/transactions.table';
import { RuleDialog, SwitchDialog } from './rule.dialogs';
import { useKindTitle, useRule, useRuleKinds } from './rule.queries';
import { OpenToWithdrawals } from './rule.views';
import { type Rule, stateOf } from './rule.words';

const COLUMNS = [COLUMN.type, COLUMN.amount, COLUMN.status, COLUMN.from, COLUMN.to, COLUMN.date];

export default function RuleScreen(): ReactElement {
  return <Loaded query={useRule(usePathId())}>{(rule) => <RulePage rule={rule} />}</Loaded>;
}

function RulePage({ rule }: { rule: Rule }): ReactElement {
  const may = useMay();
  const { data: kinds } = useRuleKinds();
  const titleOf = useKindTitle();
  const facts = {
    Name: rule.description,
    Plugin: kinds?.find(({ name }) => name === rule.kind)?.plugin,
    Verdict: <StatusBadge status={rule.action} />,
    'Applies to': rule.appliesTo.map((type) => `${type}s`).join(', '),
    Added: <DateTime value={rule.createdAt} />,
    Id: <Id value={rule.id} />,
    Changes: may('Admin') && (
      <TextLink to="/audit" filters={{ trail: 'fraud', subjectId: rule.id }}>
        See the audit trail
      </TextLink>
    ),
  };
  return (
    <Page
      title={titleOf(rule)}
      badge={
        <>
          <StatusBadge status={stateOf(rule)} />
          <OpenToWithdrawals rule={rule} />
        </>
      }
      back={{ to: '/rules', label: 'Fraud rules' }}
      actions={
        <>
          {kinds?.some(({ name }) => name === rule.kind) && (
            <ActionButton policy="Officer" dialog={<RuleDialog rule={rule} kinds={kinds} />}>
              Edit
            </ActionButton>
          )}
          <ActionButton policy="Officer" dialog={<SwitchDialog rule={rule} />}>
            {rule.isActive ? 'Deactivate' : 'Activate'}
          </ActionButton>
        </>
      }
    >
      <Columns
        aside={
          <Section title="Details">
            <Facts facts={facts} />
          </Section>
        }
      >
        <Section title={stateOf(rule) === 'Active' ? 'What it does' : 'What it would do'}>
          <Text>{rule.sentence}</Text>
        </Section>
        <Section title="Where it fired" description="The rule may have been different then.">
          <TransactionsTable
            filters={{ ruleId: rule.id }}
            columns={COLUMNS}
            pageSize={10}
            empty={<Nothing>It has not fired yet.</Nothing>}
          />
        </Section>
      </Columns>
    </Page>
  );
}
