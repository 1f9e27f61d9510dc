import { Button, Modal, Radio, Stack, Text, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { api, fieldProblems, hasCode, ProblemAlert, type Schemas, t, unwrap } from '../../shared';

type Reason = Schemas['PaymentReport']['reason'];

const REASONS: Reason[] = ['NotMine', 'Scam', 'Mistake'];

/** A button, and the form that it opens. */
export function ReportDialog({ id, onSent }: { id: string; onSent: () => Promise<unknown> }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const form = useForm({
    initialValues: { reason: '', description: '' },
    validate: { reason: (chosen) => (chosen ? null : t('report.chooseReason')) },
  });
  const sending = useMutation({
    mutationFn: async ({ reason, description }: typeof form.values) => {
      const body = { reason: reason as Reason, description };
      try {
        await unwrap(api.POST('/api/v1/transactions/{id}/report', { params: { path: { id } }, body }));
      } catch (error) {
        if (!hasCode(error, 'already_reported')) throw error;
      }
    },
    onSuccess: onSent,
    onError: (error) => form.setErrors(fieldProblems(error)),
  });
  const close = (): void => setOpen(false);
  return (
    <>
      <Button size="md" variant="default" onClick={() => setOpen(true)}>
        {t('report.reportThis')}
      </Button>
      <Modal
        opened={isOpen}
        onClose={close}
        title={<b>{t('report.reportThis')}</b>}
        size="sm"
        radius="lg"
        padding="lg"
      >
        <form noValidate onSubmit={form.onSubmit((values) => sending.mutate(values))}>
          <Stack gap="sm">
            <Radio.Group size="md" label={t('report.whatHappened')} {...form.getInputProps('reason')}>
              <Stack gap="sm" my="xs">
                {REASONS.map((reason) => (
                  <Radio key={reason} value={reason} label={t(`report.${reason}`)} />
                ))}
              </Stack>
            </Radio.Group>
            <Textarea
              size="md"
              label={t('report.tellUsMore')}
              rows={3}
              {...form.getInputProps('description')}
            />
            <Text size="sm" c="dimmed">
              {t('report.effect')}
            </Text>
            {!fieldProblems(sending.error).description && <ProblemAlert error={sending.error} />}
            <Button type="submit" size="md" loading={sending.isPending}>
              {t('report.send')}
            </Button>
            <Button size="md" variant="default" onClick={close}>
              {t('common.goBack')}
            </Button>
          </Stack>
        </form>
      </Modal>
    </>
  );
}
