import { Box, Stack } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Amount, formatMoney } from '../../shared';

export function Facts({ children }: { children: ReactNode }): ReactElement {
  return <dl className="card facts">{children}</dl>;
}

/** Shows nothing without a value. */
export function Fact(props: { label: string; isTotal?: boolean; children: ReactNode }): ReactNode {
  if (!props.children) return null;
  return (
    <div data-total={props.isTotal}>
      <dt>{props.label}</dt>
      <dd>
        <bdi>{props.children}</bdi>
      </dd>
    </div>
  );
}

export function HeadlineAmount(props: { value: string; currency: string; signed?: boolean }): ReactElement {
  const characters = String(formatMoney(props.value, props.currency).length + 1);
  return (
    <Box className="headline-amount" __vars={{ '--characters': characters }}>
      <Amount {...props} />
    </Box>
  );
}

/** What a screen is about, in the middle of its top. */
export function Headline({ children }: { children: ReactNode }): ReactElement {
  return (
    <Stack align="center" gap={6} ta="center" style={{ overflowWrap: 'anywhere' }}>
      {children}
    </Stack>
  );
}
