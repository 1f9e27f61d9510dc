import { ActionIcon, Anchor, CopyButton } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { Check, Copy } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Filters } from './address.hook';

interface TextLinkProps {
  /** Below `/console`: `/transactions/ID`. */
  to: string;
  filters?: Filters;
  className?: string;
  children: ReactNode;
}

export function TextLink({ to, filters, className, children }: TextLinkProps): ReactElement {
  return (
    <Anchor
      inherit
      className={className}
      renderRoot={(props) => <Link to={to} search={filters} {...props} />}
    >
      {children}
    </Anchor>
  );
}

export function CustomerLink({ number }: { number: string }): ReactElement {
  return (
    <TextLink to={`/customers/${number}`} className="amount">
      {number}
    </TextLink>
  );
}

/** An id begins with its time, by which the API finds it, and it is its end that tells it from others. */
export function shortId(id: string): string {
  return `${id.slice(0, 8)}…${id.slice(-8)}`;
}

/** An id with a button that copies all of it. `isWhole` is for what the search finds only by its whole id. */
export function Id({ value, isWhole }: { value: string; isWhole?: boolean }): ReactElement {
  return (
    <span className="id" title={value} data-whole={isWhole}>
      {isWhole ? value : shortId(value)}
      <CopyButton value={value}>
        {({ copied, copy }) => (
          <ActionIcon variant="subtle" color="gray" size={24} aria-label={`Copy ${value}`} onClick={copy}>
            {copied ? <Check size={14} /> : <Copy size={14} />}
          </ActionIcon>
        )}
      </CopyButton>
    </span>
  );
}
