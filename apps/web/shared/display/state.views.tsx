import { Alert, Button, Skeleton, Stack, Text, ThemeIcon, VisuallyHidden } from '@mantine/core';
import { CircleAlert, CloudOff, Inbox, Lock, type LucideIcon, SearchX } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { ApiProblem } from '../api/api.problem';
import { problemWords } from '../api/problem.words';
import { t } from '../words/message.list';

export function Loading({ rows = 3 }: { rows?: number }): ReactElement {
  return (
    <Stack gap="sm" role="status" data-loading>
      <VisuallyHidden>{t('common.loading')}</VisuallyHidden>
      {Array.from({ length: rows }, (_, row) => (
        <Skeleton key={row} height={44} radius="md" />
      ))}
    </Stack>
  );
}

interface EmptyProps {
  title: string;
  icon?: LucideIcon;
  /** A sentence that says what to do about it. */
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ title, icon: Icon = Inbox, children, action }: EmptyProps): ReactElement {
  return (
    <Stack align="center" gap={6} py="xl" px="md" ta="center">
      <ThemeIcon size={52} radius="xl" variant="light" color="gray" mb={6}>
        <Icon size={24} />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      {children && (
        <Text size="sm" c="dimmed" maw={380} mb={6}>
          {children}
        </Text>
      )}
      {action}
    </Stack>
  );
}

export function Forbidden({ children }: { children?: ReactNode }): ReactElement {
  return (
    <Empty icon={Lock} title={t('common.youCannotSeeThis')}>
      {children ?? t('common.yourAccountDoesNot')}
    </Empty>
  );
}

/** In place of something that could not be read. */
export function Failed({ error, retry }: { error: unknown; retry?: () => unknown }): ReactElement {
  const status = error instanceof ApiProblem ? error.status : undefined;
  if (status === 403) return <Forbidden />;
  if (status === 404) {
    return (
      <Empty icon={SearchX} title={t('common.notFound')}>
        {t('common.thereNothingAtThis')}
      </Empty>
    );
  }
  const again = retry && (
    <Button variant="default" onClick={() => void retry()}>
      {t('common.tryAgain')}
    </Button>
  );
  return (
    <div role="alert">
      <Empty icon={CloudOff} title={t('common.thisCouldNotBe')} action={again}>
        {problemWords(error)}
      </Empty>
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch: () => unknown };
  rows?: number;
  children: (data: Data) => ReactNode;
}

/** A query's data, or its loading, failed or forbidden state. What was read stays if a later refetch fails. */
export function Loaded<Data>({ query, rows, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failed error={query.error} retry={query.refetch} /> : <Loading rows={rows} />;
}

/** The button that failed may be far from where its error is told. */
function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

/** Beside a form or a button whose request failed. Shows nothing without an error. */
export function ProblemAlert({ error, children }: { error: unknown; children?: ReactNode }): ReactNode {
  if (!error) return null;
  const requestId = error instanceof ApiProblem && !error.isRefusal && error.requestId;
  return (
    <Alert ref={bringIntoView} color="red" icon={<CircleAlert size={20} />}>
      {children ?? problemWords(error)}
      {requestId && <Text size="xs">{t('common.referenceRequestId', { requestId })}</Text>}
    </Alert>
  );
}
