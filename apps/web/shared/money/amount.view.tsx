import { Text, type TextProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatMoney } from './amount.rules';

interface AmountProps extends TextProps {
  /** A decimal string, as the API gives it. */
  value: string;
  currency: string;
  /** Puts a plus before money that came in. */
  signed?: boolean;
}

export function Amount({ value, currency, signed, ...props }: AmountProps): ReactElement {
  return (
    <Text component="bdi" inherit className="amount" {...props}>
      {formatMoney(value, currency, { signed })}
    </Text>
  );
}
