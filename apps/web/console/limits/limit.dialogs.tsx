import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { AmountInput, amountOf, amountProblem, amountText, api, unwrap } from '../../shared';
import { ActionDialog } from '../kit';
import { type Limit, type LimitKey, limitKeyWords, limitWords } from './limit.rules';

const ONE_LIMIT = '/api/v1/admin/transactions/limits/{kycStatus}/{currency}';

export function LimitDialog({ kycStatus, currency, own }: LimitKey & { own?: Limit }): ReactElement {
  const path = { kycStatus, currency };
  const form = useForm({
    initialValues: { maxBalance: amountText(own?.maxBalance ?? '') },
    validate: { maxBalance: (typed) => amountProblem(typed, currency, { allowZero: true }) },
  });
  const save = (reason: string): Promise<Limit> => {
    const maxBalance = amountOf(form.values.maxBalance, currency);
    const body = { maxBalance, reason: reason || null, version: own?.version ?? 0 };
    return unwrap(api.PUT(ONE_LIMIT, { params: { path }, body }));
  };
  return (
    <ActionDialog
      title={`Limit for ${limitKeyWords(path)}`}
      effect="It also holds for lower statuses that inherit it. Whoever has more already keeps it, but can receive nothing."
      confirm="Set limit"
      reason="optional"
      form={form}
      run={save}
      done={`The limit for ${limitKeyWords(path)} is set.`}
    >
      <AmountInput
        label="Largest balance"
        currency={currency}
        data-autofocus
        {...form.getInputProps('maxBalance')}
      />
    </ActionDialog>
  );
}

/** `next` is the limit that holds once this one is gone. */
export function RemoveLimitDialog({ own, next }: { own: Limit; next?: Limit }): ReactElement {
  const path = { kycStatus: own.kycStatus, currency: own.currency };
  const after = next ? `the limit for ${limitKeyWords(next)}, which is ${limitWords(next)}` : 'no limit';
  return (
    <ActionDialog
      title="Remove this limit?"
      effect={`The limit for ${limitKeyWords(own)} is ${limitWords(own)}. That status, and lower ones that inherit from it, will have ${after}.`}
      confirm="Remove limit"
      isDangerous
      run={() => unwrap(api.DELETE(ONE_LIMIT, { params: { path, query: { version: own.version } } }))}
      done={`The limit for ${limitKeyWords(own)} is removed.`}
    />
  );
}
