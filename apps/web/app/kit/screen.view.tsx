import { ActionIcon, Group, Stack, Text, Title } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { ArrowLeft } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { t, usePageTitle } from '../../shared';

interface ScreenProps {
  title: string;
  lead?: ReactNode;
  /** Where the arrow leads: a path, or a step of the same screen. */
  back?: string | (() => void);
  action?: ReactNode;
  children?: ReactNode;
}

export function Screen({ title, lead, back, action, children }: ScreenProps): ReactElement {
  const heading = useRef<HTMLHeadingElement>(null);
  usePageTitle(title);
  // No page is loaded, so this is what tells a screen reader of a new screen, and where Tab goes on from.
  useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [title]);
  const arrow = {
    variant: 'default',
    size: 40,
    radius: 'xl',
    'aria-label': t('common.back'),
    children: <ArrowLeft size={20} />,
  };
  return (
    <Stack gap="lg">
      <div>
        <Group gap="sm" wrap={action ? 'wrap' : 'nowrap'} mih={40}>
          {typeof back === 'string' && <ActionIcon component={Link} to={back} {...arrow} />}
          {typeof back === 'function' && <ActionIcon onClick={back} {...arrow} />}
          <Title
            ref={heading}
            tabIndex={-1}
            order={1}
            fz="clamp(20px, 6.7vw, 24px)"
            lts="-0.02em"
            flex="1 1 auto"
            miw={0}
          >
            {title}
          </Title>
          {action}
        </Group>
        {lead && (
          <Text c="dimmed" mt="xs">
            {lead}
          </Text>
        )}
      </div>
      {children}
    </Stack>
  );
}

export function Section(props: { title: string; action?: ReactNode; children: ReactNode }): ReactElement {
  return (
    <section>
      <Group justify="space-between" mb={8} px={4}>
        <Title order={2} fz="md" fw={600}>
          {props.title}
        </Title>
        {props.action}
      </Group>
      {props.children}
    </section>
  );
}
