import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Loaded } from '../../shared';
import { Section, TextLink } from '../kit';
import { useRule } from '../rules/rule.queries';
import { kindWords, ruleWords } from '../rules/rule.words';

export function FiredRule({ id }: { id: string }): ReactElement {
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
              <bdi>{rule.description ?? kindWords(rule)}</bdi>
            </Text>
            <Text size="sm">{ruleWords(rule)}</Text>
          </div>
        )}
      </Loaded>
    </Section>
  );
}
