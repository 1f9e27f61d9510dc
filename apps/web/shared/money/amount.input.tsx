import { Button, Group, Text, TextInput, type TextInputProps } from '@mantine/core';
import { type ReactElement, useRef } from 'react';
import { t } from '../words/message.list';
import { amountText, formatMoney, readAmount } from './amount.rules';

interface AmountInputProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** The text as it was typed. Check it with `amountProblem`, and read it with `amountOf`. */
  value?: string;
  onChange: (text: string) => void;
  currency: string;
}

/** Takes a form's `getInputProps`. Once the form has refused an ambiguous amount, it offers what may be meant. */
export function AmountInput({ value = '', onChange, currency, ...props }: AmountInputProps): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const choices = props.error ? (readAmount(value, currency).choices ?? []) : [];
  const choose = (amount: string): void => {
    onChange(amountText(amount));
    input.current?.focus();
  };
  return (
    <div>
      <TextInput
        ref={input}
        inputMode="decimal"
        autoComplete="off"
        maxLength={40}
        rightSection={
          <Text size="sm" fw={600} c="dimmed">
            {currency}
          </Text>
        }
        rightSectionWidth={56}
        rightSectionPointerEvents="none"
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
        {...props}
      />
      {choices.length > 0 && (
        <Group gap="xs" mt="xs" role="group" aria-label={t('common.amountThatYouMean')}>
          {choices.map((amount) => (
            <Button key={amount} variant="light" size="sm" onClick={() => choose(amount)}>
              {formatMoney(amount, currency)}
            </Button>
          ))}
        </Group>
      )}
    </div>
  );
}
