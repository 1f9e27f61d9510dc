import { Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { ChevronLeft, SearchX } from 'lucide-react';
import { type ReactElement, type ReactNode, useId } from 'react';
import { Empty, Loaded, usePageTitle } from '../../shared';
import type { Filters } from './address.hook';
import { TextLink } from './link.views';

interface PageProps {
  title: string;
  /** For the browser's tab and history, where the title is someone's name. */
  tabTitle?: string;
  badge?: ReactNode;
  description?: ReactNode;
  /** The list that this page belongs to. */
  back?: { to: string; label: string; filters?: Filters };
  actions?: ReactNode;
  children: ReactNode;
}

export function Page(props: PageProps): ReactElement {
  const { title, tabTitle = title, badge, description, back, actions, children } = props;
  usePageTitle(tabTitle);
  return (
    <Stack gap="lg">
      <div>
        {back && (
          <TextLink to={back.to} filters={back.filters} className="back-link">
            <ChevronLeft size={16} />
            {back.label}
          </TextLink>
        )}
        <Group justify="space-between" align="flex-start">
          <Stack gap={2} flex="1 1 320px" miw={0}>
            <Group gap="sm">
              <Title order={1} size="h2" miw={0}>
                <bdi>{title}</bdi>
              </Title>
              {badge}
            </Group>
            {description && (
              <Text component="div" c="dimmed" size="sm" maw={720}>
                {description}
              </Text>
            )}
          </Stack>
          <Group gap="xs">{actions}</Group>
        </Group>
      </div>
      {children}
    </Stack>
  );
}

interface DetailProps<Item> {
  /** Its data is null if there is no such thing. */
  query: UseQueryResult<Item | null>;
  noun: string;
  children: (item: Item) => ReactNode;
}

/** The page of one thing, once that is found. */
export function Detail<Item>({ query, noun, children }: DetailProps<Item>): ReactElement {
  const missing = (
    <Page title="Not found">
      <Section>
        <Empty icon={SearchX} title={`There is no such ${noun}`}>
          Check the address, or use the search box.
        </Empty>
      </Section>
    </Page>
  );
  return (
    <Loaded query={query} rows={5}>
      {(item) => (item === null ? missing : children(item))}
    </Loaded>
  );
}

interface SectionProps {
  title?: string;
  description?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A card. A table in it reaches to its edges. */
export function Section({ title, description, actions, children }: SectionProps): ReactElement {
  const id = useId();
  return (
    <Paper component="section" className="section" aria-labelledby={title && id}>
      {title && (
        <Group justify="space-between" gap="xs">
          <div>
            <Title order={2} size="h5" id={id}>
              {title}
            </Title>
            {description && (
              <Text component="div" c="dimmed" size="sm">
                {description}
              </Text>
            )}
          </div>
          <Group gap="xs">{actions}</Group>
        </Group>
      )}
      {children}
    </Paper>
  );
}

/** The body of a detail page: its sections, and a narrower column beside them. */
export function Columns({ aside, children }: { aside: ReactNode; children: ReactNode }): ReactElement {
  return (
    <div className="columns">
      <Stack gap="lg">{children}</Stack>
      <Stack gap="lg">{aside}</Stack>
    </div>
  );
}

/** Labels and their values. One whose value is null, undefined, false or empty is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactElement {
  const known = Object.entries(facts).filter(([, value]) => value === 0 || Boolean(value));
  return (
    <dl className="facts">
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{typeof value === 'string' ? <bdi>{value}</bdi> : value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A number that a page is about, under its label. */
export function Figure({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <div>
      <Text size="sm" fw={500} c="dimmed">
        {label}
      </Text>
      <Text component="div" fz={24} fw={700} lh={1.35}>
        {children}
      </Text>
    </div>
  );
}

/** An empty state of one line, for a section among others. */
export function Nothing({ children }: { children: string }): ReactElement {
  return (
    <Text size="sm" c="dimmed">
      {children}
    </Text>
  );
}
