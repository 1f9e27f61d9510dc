import { Button, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, download, ProblemAlert, type Schemas, t } from '../../shared';

/** The day that the other screens show for a moment, as a date field has it. */
const dayOf = (at: string): string =>
  new Date(Date.parse(at) - new Date(at).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

/** A time with no zone is read in the browser's. The API would take a bare date in UTC. */
const momentOn = (day: string, time: string): string | undefined =>
  day ? new Date(`${day}T${time}`).toISOString() : undefined;

export function StatementForm({
  wallet: { id, currency, createdAt },
}: {
  wallet: Schemas['Wallet'];
}): ReactElement {
  const form = useForm({
    initialValues: { from: dayOf(createdAt), to: '' },
    validate: { to: (to, { from }) => (to && to < from ? t('wallets.thisBeforeFirstDay') : null) },
  });
  const statement = useMutation({
    mutationFn: ({ from, to }: typeof form.values) =>
      download(
        `statement-${currency}.csv`,
        api.GET('/api/v1/wallets/{id}/statement', {
          params: {
            path: { id },
            query: { from: momentOn(from, '00:00'), to: momentOn(to, '23:59:59.999') },
          },
          parseAs: 'blob',
        }),
      ),
  });
  return (
    <form className="card" onSubmit={form.onSubmit((period) => statement.mutate(period))}>
      <Stack gap="sm">
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
          <TextInput type="date" label={t('wallets.firstDay')} {...form.getInputProps('from')} />
          <TextInput type="date" label={t('wallets.lastDay')} {...form.getInputProps('to')} />
        </SimpleGrid>
        <Text size="xs" c="dimmed">
          {t('wallets.csvFileForSpreadsheet')}
        </Text>
        <ProblemAlert error={statement.error} />
        <Button
          type="submit"
          variant="light"
          leftSection={<Download size={18} />}
          loading={statement.isPending}
        >
          {t('wallets.downloadStatement')}
        </Button>
      </Stack>
    </form>
  );
}
