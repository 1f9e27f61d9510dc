import { Alert, Checkbox, Group, NativeSelect, Radio, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, changedFields, unwrap } from '../../shared';
import { ActionDialog, announce } from '../kit';
import { type Draft, draftOf, inTypedUnits, problemsOf, termsOf, withKind } from './rule.draft';
import { KindInput } from './rule.fields';
import { useSentence } from './rule.queries';
import { type Rule, type RuleKind, stateOf } from './rule.words';

const ONE_RULE = '/api/v1/admin/fraud/rules/{id}';

function report(rule: Rule, what = ''): void {
  const state = stateOf(rule);
  if (state === 'Expired') announce(`The rule is ${what}past its end, so it applies to nothing.`, 'yellow');
  else announce(`The rule is ${what}${state.toLowerCase()}.`);
}

/** Changes a rule, or without one adds one. */
export function RuleDialog({ rule, kinds }: { rule?: Rule; kinds: RuleKind[] }): ReactElement {
  const kindOf = (chosen: string): RuleKind => kinds.find(({ name }) => name === chosen) as RuleKind;
  const form = useForm<Draft>({
    initialValues: draftOf(rule ?? {}, kindOf(rule?.kind ?? 'KycLevel')),
    validate: (typed) => problemsOf(typed, kindOf(typed.kind)),
  });
  const draft = form.values;
  const kind = kindOf(draft.kind);
  const isWhole = !Object.values(problemsOf(draft, kind)).some(Boolean);
  const sentence = useSentence(isWhole ? termsOf(draft, kind) : undefined);

  const save = (reason: string): Promise<Rule> => {
    const body = { ...termsOf(draft, kind), reason: reason || null };
    if (!rule) return unwrap(api.POST('/api/v1/admin/fraud/rules', { body }));
    const change = { ...changedFields(termsOf(draftOf(rule, kind), kind), body), version: rule.version };
    return unwrap(api.PATCH(ONE_RULE, { params: { path: { id: rule.id } }, body: change }));
  };
  return (
    <ActionDialog
      title={rule ? 'Edit this rule' : 'Add a fraud rule'}
      size={680}
      effect={
        rule?.isActive === false
          ? 'The rule stays inactive until you activate it.'
          : 'It applies to all customers within a second. What was sent before is not judged again.'
      }
      confirm={rule ? 'Save rule' : 'Add rule'}
      reason="optional"
      form={form}
      run={(reason) =>
        save(reason).catch((error: unknown) => {
          throw inTypedUnits(error, draft, kind);
        })
      }
      done={(saved) => report(saved, rule ? 'saved, and ' : 'added, and ')}
    >
      <SimpleGrid cols={{ xs: 2 }}>
        <NativeSelect
          label="Kind"
          description={
            rule
              ? 'A rule keeps its kind.'
              : `${kind.about}${kind.plugin ? ` From the plugin “${kind.plugin}”.` : ''}`
          }
          inputWrapperOrder={['label', 'input', 'description', 'error']}
          data={kinds.map(({ name, title }) => ({ value: name, label: title }))}
          disabled={!!rule}
          {...form.getInputProps('kind')}
          onChange={({ target }) => {
            form.setValues(withKind(draft, kind, kindOf(target.value)));
            form.clearErrors();
          }}
        />
        <TextInput label="Name (optional)" maxLength={500} {...form.getInputProps('description')} />
      </SimpleGrid>
      <SimpleGrid cols={{ xs: 2 }}>
        {kind.fields.map((field) => (
          <KindInput key={field.name} form={form} field={field} />
        ))}
      </SimpleGrid>
      <Group align="flex-start" justify="space-between">
        <Checkbox.Group label="Applies to" {...form.getInputProps('appliesTo')}>
          <Group my={6}>
            <Checkbox value="Transfer" label="Transfers" />
            <Checkbox value="Withdrawal" label="Withdrawals" />
            <Checkbox value="Deposit" label="Deposits" />
            <Checkbox value="Exchange" label="Exchanges" />
          </Group>
        </Checkbox.Group>
        <Radio.Group label="When it fires" {...form.getInputProps('action')}>
          <Group my={6}>
            <Radio value="Review" label="Hold for review" />
            <Radio value="Decline" label="Decline" />
          </Group>
        </Radio.Group>
      </Group>
      {draft.appliesTo.includes('Deposit') && (
        <Text size="sm" c="dimmed">
          A deposit is at the bank already, so either choice sends its money to Suspense, for an officer to
          assign or reverse.
        </Text>
      )}
      <Alert role="status" color={sentence ? undefined : 'gray'} py="xs">
        {sentence ?? 'Fill in the fields to read here what the rule will do.'}
      </Alert>
    </ActionDialog>
  );
}

export function SwitchDialog({ rule }: { rule: Rule }): ReactElement {
  const isActive = !rule.isActive;
  const verb = isActive ? 'Activate' : 'Deactivate';
  return (
    <ActionDialog
      title={`${verb} this rule?`}
      effect={
        isActive && stateOf({ ...rule, isActive }) === 'Expired'
          ? 'Its end has passed, so it applies to nothing until you edit that.'
          : isActive
            ? `Within a second, this applies to all customers: ${rule.sentence}`
            : `Within a second, this no longer applies: ${rule.sentence} What it has already held stays in review.`
      }
      confirm={`${verb} rule`}
      isDangerous={!isActive}
      reason="optional"
      run={(reason) =>
        unwrap(
          api.PATCH(ONE_RULE, {
            params: { path: { id: rule.id } },
            body: { isActive, reason: reason || null, version: rule.version },
          }),
        )
      }
      done={(saved) => report(saved)}
    />
  );
}
