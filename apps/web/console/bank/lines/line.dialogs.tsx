import { Alert, Radio, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { api, DateTime, formatDate, formatMoney, Loaded, type Schemas, unwrap } from '../../../shared';
import { useCustomer } from '../../customers/customer.queries';
import { CustomerName } from '../../customers/customer.views';
import { ActionDialog, announce, customerNumberOf, Facts, isId } from '../../kit';
import { customerFacts, CustomerNumberInput, customerWith } from '../../payments/payment.fields';
import { findTransaction } from '../../transactions/transaction.queries';
import { phraseOf } from '../../transactions/transaction.words';
import { byId, type Line } from '../bank.queries';
import { isDebit, lineFacts, linePhrase } from './line.words';

export function reportLine({ status, isBusy, rest, currency }: Line): void {
  if (isBusy)
    announce(
      'Its transaction has not ended, and may wait for a second officer. Until then, the line stays open.',
      'yellow',
    );
  else if (status === 'Open')
    announce(`The line is open, with ${formatMoney(rest, currency, { signed: true })}.`, 'yellow');
  else announce(`The line is ${status.toLowerCase()}.`);
}

export function BookDialog({ line }: { line: Line }): ReactElement {
  const { id, rest, currency, suggestion } = line;
  const isCredit = !isDebit(rest);
  const form = useForm({
    initialValues: {
      as: '',
      customerNumber: suggestion?.customerNumber ?? '',
      transactionId: suggestion?.payoutId ?? '',
    },
    validate: {
      as: (as) => (as ? null : 'Choose what it is.'),
      customerNumber: (typed, { as }) =>
        as === 'Deposit' && !customerNumberOf(typed) ? 'It has 8 digits.' : null,
      transactionId: (typed, { as }) =>
        as === 'Reversal' && !isId(typed.trim()) ? 'Paste the whole id.' : null,
    },
  });
  const as = form.values.as as Schemas['BankLineBooking']['as'];
  const transactionId = form.values.transactionId.trim();
  const customerNumber = customerNumberOf(form.values.customerNumber);
  const original = isCredit ? 'payout' : 'deposit';

  async function book(reason: string): Promise<Line> {
    // For a number that nobody has, the money would go to Suspense.
    if (as === 'Deposit') await customerWith(form.values.customerNumber);
    const body = {
      as,
      reason,
      ...(as === 'Deposit' && { customerNumber }),
      ...(as === 'Reversal' && { transactionId }),
    };
    return unwrap(api.POST('/api/v1/admin/bank/lines/{id}/book', { ...byId(id), body }));
  }
  return (
    <ActionDialog
      title={`Book this ${linePhrase(rest, currency)}`}
      effect="This makes a new transaction, which moves the money in the books. Only a reversal can undo it."
      confirm="Book line"
      size={560}
      reason="required"
      form={form}
      run={book}
      done={reportLine}
    >
      <Facts facts={{ Date: formatDate(line.date), ...lineFacts(line) }} />
      {!!suggestion?.candidates.length && (
        <Alert color="red">
          A transaction of this amount is in the books already. If it is this payment, go back and match it.
        </Alert>
      )}
      <Radio.Group label="What it is" {...form.getInputProps('as')}>
        <Stack gap="xs" my={6}>
          {isCredit && <Radio value="Deposit" label="A customer’s deposit" />}
          <Radio value="Reversal" label={isCredit ? 'A payout that came back' : 'A deposit that went back'} />
          <Radio
            value="OwnFunds"
            label="Own funds"
            description={
              isCredit
                ? 'Such as interest, or cover for a shortfall.'
                : 'Such as the bank’s charges, or a sweep of earnings.'
            }
          />
        </Stack>
      </Radio.Group>
      {as === 'Deposit' && <CustomerNumberInput {...form.getInputProps('customerNumber')} />}
      {as === 'Deposit' && customerNumber && <Receiver number={customerNumber} />}
      {as === 'Reversal' && (
        <TextInput
          label={`The ${original}’s id`}
          description="Copy it from its page."
          autoComplete="off"
          {...form.getInputProps('transactionId')}
        />
      )}
      {as === 'Reversal' && isId(transactionId) && <Original id={transactionId} />}
    </ActionDialog>
  );
}

function Receiver({ number }: { number: string }): ReactElement {
  return (
    <Loaded query={useCustomer(number)} rows={1}>
      {(customer) => (
        <Facts facts={customer ? customerFacts(customer) : { Customer: 'Nobody has this number.' }} />
      )}
    </Loaded>
  );
}

function Original({ id }: { id: string }): ReactElement {
  const query = useQuery({ queryKey: ['transaction', id], queryFn: () => findTransaction(id) });
  return (
    <Loaded query={query} rows={1}>
      {(found): ReactNode => {
        const number = found?.senderCustomerNumber ?? found?.receiverCustomerNumber;
        return (
          <Facts
            facts={{
              Reverses: found ? `The ${phraseOf(found)}` : 'No transaction has this id.',
              From: found && <DateTime value={found.createdAt} />,
              Customer: number && <CustomerName of={number} isPlain />,
            }}
          />
        );
      }}
    </Loaded>
  );
}

export function UnmatchDialog({ line }: { line: Line }): ReactElement {
  return (
    <ActionDialog
      title={`Undo the match of this ${linePhrase(line.amount, line.currency)}`}
      effect="The line opens again, and so do lines that it was matched to. Own funds that the match booked are reversed. A payout that it settled stays paid."
      confirm="Undo match"
      isDangerous
      reason="required"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/bank/lines/{id}/unmatch', { ...byId(line.id), body: { reason } }))
      }
      done={reportLine}
    >
      <Facts facts={{ Date: formatDate(line.date), ...lineFacts(line) }} />
    </ActionDialog>
  );
}
