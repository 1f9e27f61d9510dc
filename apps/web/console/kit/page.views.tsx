import { Group, Paper, Stack, Text, Title } from '@mantine/core';
import { ChevronLeft } from 'lucide-react';
import { type ReactElement, type ReactNode, useId } from 'react';
import { usePageTitle } from '../../shared';
import { TextLink } from './link.views';

interface PageProps {
  title: string;
  /** For the browser's tab and history, where the title is someone's name. */
  tabTitle?: string;
  badge?: ReactNode;
  description?: ReactNode;
  /** The list that this page belongs to. */
  back?: { to: string; label: string };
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
          <TextLink to={back.to} className="back-link">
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
