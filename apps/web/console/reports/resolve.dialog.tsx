import { Group, Radio, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, unwrap } from '../../shared';
import { ActionDialog } from '../kit';
import { required } from '../payments/payment.fields';
import type { Report } from './report.queries';

export function ResolveDialog({ report: { id, transaction } }: { report: Report }): ReactElement {
  const form = useForm({
    initialValues: { outcome: '', answer: '' },
    validate: { outcome: required('Choose one.'), answer: required('Write an answer.') },
  });
  const isWaiting = transaction.status === 'Processing' && transaction.claimedBy === null;
  return (
    <ActionDialog
      title="Resolve this report"
      effect={`This moves no money, and cannot be changed. For Refunded, first reverse the payment, credit the sender or fail the payout.${isWaiting ? ' The withdrawal still waits: afterwards, the report no longer keeps it from being paid out.' : ''}`}
      confirm="Resolve report"
      form={form}
      run={() => {
        const body = { ...form.values, outcome: form.values.outcome as NonNullable<Report['outcome']> };
        return unwrap(
          api.POST('/api/v1/admin/transactions/reports/{id}/resolve', { params: { path: { id } }, body }),
        );
      }}
      done="The report is resolved, and the customer can read the answer."
    >
      <Radio.Group label="Outcome" {...form.getInputProps('outcome')}>
        <Group my={4}>
          <Radio value="Refunded" label="Refunded" data-autofocus />
          <Radio value="Declined" label="Declined" />
        </Group>
      </Radio.Group>
      <Textarea
        label="Answer"
        description="The customer sees it. It is kept for good in the audit trail, so leave personal details out."
        rows={3}
        {...form.getInputProps('answer')}
      />
    </ActionDialog>
  );
}
