import { Alert, Checkbox, Stack, Text } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, Failed, ProblemAlert, type Schemas, t, unwrap } from '../../shared';
import { Section } from '../kit/screen.view';
import { CUSTOMER_KEY, useAccount } from '../shell/account.context';

const CHOICES = ['moneyIn', 'moneyOut', 'requests'] as const;

export function NoticesSection(): ReactNode {
  const { notices, emailVerified } = useAccount().customer;
  const queryClient = useQueryClient();
  const options = useQuery({
    queryKey: ['customer options'],
    queryFn: () => unwrap(api.GET('/api/v1/customers/options')),
    staleTime: Infinity,
  });
  const choosing = useMutation({
    // One after the other, so that the last answer has every change.
    scope: { id: 'notices' },
    mutationFn: (changes: Schemas['NoticeChanges']) =>
      unwrap(api.PATCH('/api/v1/customers/me', { body: { notices: changes } })),
    onSuccess: (saved) => queryClient.setQueryData(CUSTOMER_KEY, saved),
  });
  if (options.error)
    return (
      <Section title={t('notices.title')}>
        <Failed error={options.error} retry={options.refetch} />
      </Section>
    );
  if (!options.data?.sendsNotices) return null;
  const shown = { ...notices, ...(choosing.isPending && choosing.variables) };
  return (
    <Section title={t('notices.title')}>
      <Stack className="card">
        {!emailVerified && (
          <Alert color="yellow" role="note">
            {t('notices.unverified')}
          </Alert>
        )}
        {CHOICES.map((name) => (
          <Checkbox
            key={name}
            size="md"
            label={t(`notices.${name}`)}
            checked={shown[name]}
            onChange={(event) => choosing.mutate({ [name]: event.target.checked })}
          />
        ))}
        <ProblemAlert error={choosing.error} />
        <Text size="sm" c="dimmed">
          {t('notices.always')}
        </Text>
      </Stack>
    </Section>
  );
}
