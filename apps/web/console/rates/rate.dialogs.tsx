import { Alert, SimpleGrid, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { type ReactElement, useState } from 'react';
import { amountText, api, formatDateTime, unwrap } from '../../shared';
import { basisPointsOf } from '../fees/fee.draft';
import { ActionDialog, announce, Facts, Login, TimeInput, timeProblem } from '../kit';
import type { Rate } from './rate.queries';
import { readRate } from './rate.rules';
import { meaningOf, percentWords, rateWords } from './rate.words';

const ONE_RATE = '/api/v1/admin/transactions/rates/{currency}';
const MOST_MARGIN_BASIS_POINTS = 5_000;
const USUAL_LIFE_MS = 86_400_000;

/** A currency's rates. `present` may have run out. */
export interface Rates {
  currency: string;
  base: string;
  present?: Rate;
  waiting?: Rate;
}

export function RateDialog({ currency, base, present, waiting }: Rates): ReactElement {
  const mark = amountText('.');
  // Never before the present rate's, or changing a rate would cut its life short.
  const [usualEnd] = useState(() =>
    new Date(
      Math.max(Date.now() + USUAL_LIFE_MS, present ? Date.parse(present.validUntil) : 0),
    ).toISOString(),
  );
  const form = useForm({
    initialValues: {
      rate: present?.base === base ? amountText(present.rate) : '',
      marginBasisPoints: present ? amountText(String(present.marginBasisPoints / 100)) : '',
      validUntil: usualEnd,
    },
    validate: {
      rate: (typed) =>
        readRate(typed, mark) ? null : `Enter a number above zero, such as ${amountText('1250.75')}.`,
      marginBasisPoints: (typed) =>
        typed.trim() && basisPointsOf(typed) <= MOST_MARGIN_BASIS_POINTS
          ? null
          : 'Enter 0 to 50, with at most two decimal places.',
      validUntil: (typed) => (typed ? timeProblem(typed) : 'Enter a date and a time.'),
    },
  });
  const rate = readRate(form.values.rate, mark) ?? '';
  const save = (reason: string): Promise<Rate> => {
    const { marginBasisPoints, validUntil } = form.values;
    const body = {
      rate,
      marginBasisPoints: basisPointsOf(marginBasisPoints),
      validUntil,
      reason: reason || null,
    };
    return unwrap(api.PUT(ONE_RATE, { params: { path: { currency } }, body }));
  };
  return (
    <ActionDialog
      title={`Rate for ${currency}`}
      effect={`A first rate, or a move of over 10% within a day, waits for a second officer. Any other holds at once.${waiting ? ' It takes the place of the rate that waits.' : ''}`}
      confirm="Set rate"
      reason="optional"
      form={form}
      run={save}
      done={(set) =>
        set.status === 'Waiting'
          ? announce(`${rateWords(set)} holds only once a second officer has approved.`, 'yellow')
          : announce(`${rateWords(set)} is in force.`)
      }
    >
      <TextInput
        label={`${currency} for 1 ${base}`}
        description="The middle rate, with no margin."
        inputMode="decimal"
        autoComplete="off"
        data-autofocus
        {...form.getInputProps('rate')}
      />
      <Alert role="status" color={rate ? undefined : 'gray'} py="xs">
        {rate ? meaningOf({ currency, base, rate }, present) : 'Enter the rate to read here what it means.'}
      </Alert>
      <SimpleGrid cols={{ xs: 2 }}>
        <TextInput
          label="Margin"
          description="What you keep, either way."
          rightSection="%"
          inputMode="decimal"
          autoComplete="off"
          {...form.getInputProps('marginBasisPoints')}
        />
        <TimeInput
          label="Valid until"
          description="7 days from now at most."
          {...form.getInputProps('validUntil')}
        />
      </SimpleGrid>
    </ActionDialog>
  );
}

export function RemoveRateDialog({ currency, waiting }: Rates): ReactElement {
  return (
    <ActionDialog
      title={`Remove the rate for ${currency}?`}
      effect={`Customers can no longer buy or sell ${currency}, and their quotes end at once.${waiting ? ' The rate that waits is dropped too.' : ''} Your position stays.`}
      confirm="Remove rate"
      isDangerous
      run={() => unwrap(api.DELETE(ONE_RATE, { params: { path: { currency } } }))}
      done={`The rate for ${currency} is removed.`}
    />
  );
}

interface DecisionProps {
  waiting: Rate;
  present?: Rate;
  step: 'approve' | 'reject';
}

export function RateDecisionDialog({ waiting, present, step }: DecisionProps): ReactElement {
  const { id, currency, marginBasisPoints, validUntil, setBy } = waiting;
  const isApproval = step === 'approve';
  const verb = isApproval ? 'Approve' : 'Reject';
  const decide = async (reason: string): Promise<void> => {
    const request = { params: { path: { currency } }, body: { id, reason: reason || null } };
    if (isApproval) await unwrap(api.POST(`${ONE_RATE}/approve`, request));
    else await unwrap(api.POST(`${ONE_RATE}/reject`, request));
  };
  return (
    <ActionDialog
      title={`${verb} this rate for ${currency}`}
      effect={
        isApproval
          ? 'Customers can exchange at it at once. Check it against your bank’s.'
          : 'It is dropped, and the present rate stays, if there is one.'
      }
      confirm={`${verb} rate`}
      isDangerous={!isApproval}
      reason="optional"
      run={decide}
      done={`${rateWords(waiting)} is ${isApproval ? 'in force' : 'rejected'}.`}
    >
      <Alert role="note" py="xs">
        {meaningOf(waiting, present)}
      </Alert>
      <Facts
        facts={{
          Margin: percentWords(marginBasisPoints),
          'Present margin': present && percentWords(present.marginBasisPoints),
          'Valid until': formatDateTime(validUntil),
          'Set by': <Login id={setBy} />,
        }}
      />
    </ActionDialog>
  );
}
