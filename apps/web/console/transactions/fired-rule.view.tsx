import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Loaded } from '../../shared';
import { Section, TextLink } from '../kit';
import { useKindTitle, useRule } from '../rules/rule.queries';

export function FiredRule({ id }: { id: string }): ReactElement {
  const titleOf = useKindTitle();
  return (
    <Section
      title="The rule that fired"
      description="As it is now. It may have been changed since."
      actions={
        <TextLink to={`/rules/${id}`} className="small">
          Open the rule
        </TextLink>
      }
    >
      <Loaded query={useRule(id)} rows={1}>
        {(rule) => (
          <div>
            <Text size="sm" fw={600}>
              <bdi>{rule.description ?? titleOf(rule)}</bdi>
            </Text>
            <Text size="sm">{rule.sentence}</Text>
          </div>
        )}
      </Loaded>
    </Section>
  );
}
