import { ActionIcon, Anchor, CopyButton } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { Check, Copy } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useUser } from '../../shared';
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

/** Ids begin with the time at which they were made, so it is their end that tells them apart. */
export function shortId(id: string): string {
  return `…${id.slice(-8)}`;
}

/** An id, shortened, with a button that copies all of it. */
export function Id({ value }: { value: string }): ReactElement {
  return (
    <span className="id" title={value}>
      {shortId(value)}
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

/** Who did something. The API names staff by the id of their login. */
export function Login({ id }: { id: string }): ReactNode {
  return id === useUser().id ? 'you' : <Id value={id} />;
}
