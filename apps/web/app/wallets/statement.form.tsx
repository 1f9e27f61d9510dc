import { Button, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, download, ProblemAlert, type Schemas } from '../../shared';

export function StatementForm({
  wallet: { id, currency, createdAt },
}: {
  wallet: Schemas['Wallet'];
}): ReactElement {
  const form = useForm({
    initialValues: { from: createdAt.slice(0, 10), to: '' },
    validate: { to: (to, { from }) => (to && to < from ? 'This is before the first day.' : null) },
  });
  const statement = useMutation({
    mutationFn: ({ from, to }: typeof form.values) =>
      download(
        `statement-${currency}.csv`,
        api.GET('/api/v1/wallets/{id}/statement', {
          params: { path: { id }, query: { from: from || undefined, to: to || undefined } },
          parseAs: 'blob',
        }),
      ),
  });
  return (
    <form className="card" onSubmit={form.onSubmit((period) => statement.mutate(period))}>
      <Stack gap="sm">
        <SimpleGrid cols={2} spacing="xs">
          <TextInput type="date" label="First day" {...form.getInputProps('from')} />
          <TextInput type="date" label="Last day" {...form.getInputProps('to')} />
        </SimpleGrid>
        <Text size="xs" c="dimmed">
          A CSV file, for a spreadsheet. Days are in UTC. With no last day, it runs up to now.
        </Text>
        <ProblemAlert error={statement.error} />
        <Button
          type="submit"
          variant="light"
          leftSection={<Download size={18} />}
          loading={statement.isPending}
        >
          Download statement
        </Button>
      </Stack>
    </form>
  );
}
