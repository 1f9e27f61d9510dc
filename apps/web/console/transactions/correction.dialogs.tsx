import { Checkbox } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import {
  AmountInput,
  amountOf,
  amountProblem,
  amountText,
  formatMoney,
  isZero,
  statusWords,
} from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { minorOf, MoneyDialog, type Proposal } from '../kit';
import {
  customerFacts,
  CustomerNumberInput,
  customerWith,
  FORCE_WARNING,
  ForceCheckbox,
  required,
} from '../payments/payment.fields';
import { assigneesOf, refuseIfChanged, refuseWhileFollowed } from './transaction.queries';
import { hasNoReceiver, numberOn, remainderOf, type Transaction } from './transaction.rules';
import { boughtOf, otherSideOf, phraseOf } from './transaction.words';

/** A reversal is only an entry in the books, and asks nothing of a bank. */
const BANK_NOTES: Partial<Record<Transaction['type'], string>> = {
  Deposit: 'It only changes the books: have the bank return the money, unless it never came.',
  Withdrawal: 'It only changes the books: do this only if the money has come back, or was never paid out.',
};

export function ReverseDialog({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, currency, fee, feeRefunded, suspenseReason } = transaction;
  const left = remainderOf(transaction);
  const tooMuch = (typed: string): string | null =>
    minorOf(amountOf(typed, currency)) > minorOf(left)
      ? `Only ${formatMoney(left, currency)} is left to reverse.`
      : null;
  const form = useForm({
    initialValues: { amount: amountText(left), refundFee: false, force: false },
    validate: { amount: (typed) => amountProblem(typed, currency) ?? tooMuch(typed) },
  });
  const party = (side: 'from' | 'to'): ReactElement | string => {
    const number = numberOn(transaction, side);
    return number ? <CustomerName of={number} isPlain /> : otherSideOf(transaction, side);
  };

  // The amount is always sent, so that what is reversed is what was confirmed, whatever a colleague does meanwhile.
  async function propose(reason: string): Promise<Proposal> {
    await refuseWhileFollowed(transaction);
    await refuseIfChanged(
      transaction,
      'reversedAmount',
      'Someone has just reversed some of this. Close this, and reload the page.',
    );
    const assignees = suspenseReason ? await assigneesOf(transaction) : [];
    const assigned =
      assignees.length > 0 &&
      assignees.map((number) => (
        <div key={number}>
          <CustomerName of={number} isPlain />
        </div>
      ));
    const { suspenseAmount } = transaction;
    const isInSuspense = Boolean(suspenseReason) && !(assigned && isZero(suspenseAmount));
    const { refundFee, force } = form.values;
    const amount = amountOf(form.values.amount, currency);
    return {
      path: `/api/v1/admin/transactions/${id}/reverse`,
      body: { amount, reversedAmount: transaction.reversedAmount, refundFee, force, reason },
      summary: `Reverse ${formatMoney(amount, currency)} of the ${phraseOf(transaction)}`,
      facts: {
        'Taken from': isInSuspense
          ? `Suspense, which holds ${formatMoney(suspenseAmount, currency)} of it`
          : assigned || party('to'),
        'The rest from': isInSuspense && assigned,
        'Returned to': party('from'),
        Fee:
          !isZero(fee) &&
          `${formatMoney(fee, currency)}, ${feeRefunded ? 'given back earlier' : refundFee ? 'given back' : 'not given back'}`,
        Reason: reason,
      },
      warning: force && FORCE_WARNING,
    };
  }
  return (
    <MoneyDialog
      slot={`reverse:${id}`}
      title={`Reverse this ${phraseOf(transaction)}`}
      effect={`A new transaction moves the money back, in whole or in part, and cannot itself be reversed. ${BANK_NOTES[transaction.type] ?? ''}`}
      confirm="Reverse"
      reason="required"
      form={form}
      propose={propose}
    >
      <AmountInput
        label="Amount"
        description={`Up to ${formatMoney(left, currency)}.`}
        currency={currency}
        data-autofocus
        {...form.getInputProps('amount')}
      />
      {!isZero(fee) && !feeRefunded && (
        <Checkbox
          label={`Give back the fee of ${formatMoney(fee, currency)} too`}
          {...form.getInputProps('refundFee', { type: 'checkbox' })}
        />
      )}
      <ForceCheckbox {...form.getInputProps('force', { type: 'checkbox' })} />
    </MoneyDialog>
  );
}

export function ReverseExchangeDialog({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, amount, currency, reversedAmount, senderCustomerNumber } = transaction;
  const form = useForm({ initialValues: { force: false } });

  async function propose(reason: string): Promise<Proposal> {
    await refuseWhileFollowed(transaction);
    return {
      path: `/api/v1/admin/transactions/${id}/reverse`,
      body: { ...form.values, amount, reversedAmount, reason },
      summary: `Reverse the ${phraseOf(transaction)}`,
      facts: {
        Customer: <CustomerName of={senderCustomerNumber ?? ''} isPlain />,
        'Taken back': boughtOf(transaction),
        Returned: formatMoney(amount, currency),
        Reason: reason,
      },
      warning: form.values.force && FORCE_WARNING,
    };
  }
  return (
    <MoneyDialog
      slot={`reverse:${id}`}
      title={`Reverse this ${phraseOf(transaction)}`}
      effect="A new transaction moves both amounts back, whatever the rate is now. Only a whole exchange can be reversed."
      confirm="Reverse"
      reason="required"
      form={form}
      propose={propose}
    >
      <ForceCheckbox {...form.getInputProps('force', { type: 'checkbox' })} />
    </MoneyDialog>
  );
}

/** For a transaction whose whole amount has gone back already. */
export function RefundFeeDialog({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, fee, currency, senderCustomerNumber } = transaction;
  const money = formatMoney(fee, currency);
  const form = useForm({ initialValues: { force: false } });

  return (
    <MoneyDialog
      slot={`reverse:${id}`}
      title={`Give back the fee of ${money}`}
      effect="The amount has been reversed. A new transaction gives its payer the fee back too."
      confirm="Give back"
      reason="required"
      form={form}
      propose={(reason) => ({
        path: `/api/v1/admin/transactions/${id}/reverse`,
        body: { ...form.values, refundFee: true, reason },
        summary: `Give back the fee of ${money} for the ${phraseOf(transaction)}`,
        facts: { 'Returned to': <CustomerName of={senderCustomerNumber ?? ''} isPlain />, Reason: reason },
        warning: form.values.force && FORCE_WARNING,
      })}
    >
      <ForceCheckbox {...form.getInputProps('force', { type: 'checkbox' })} />
    </MoneyDialog>
  );
}

export function AssignDialog({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, currency, suspenseAmount } = transaction;
  const isDebt = suspenseAmount.startsWith('-');
  const money = formatMoney(suspenseAmount.replace('-', ''), currency);
  const meantFor = isDebt || hasNoReceiver(transaction) ? null : transaction.receiverCustomerNumber;
  const form = useForm({
    initialValues: { customerNumber: meantFor ?? '', force: false },
    validate: { customerNumber: required('Enter the customer’s number.') },
  });
  async function propose(reason: string): Promise<Proposal> {
    const { force } = form.values;
    await refuseWhileFollowed(transaction);
    await refuseIfChanged(
      transaction,
      'suspenseAmount',
      'What is in Suspense has changed. Close this, and reload the page.',
    );
    const customer = await customerWith(form.values.customerNumber);
    const { customerNumber } = customer;
    return {
      path: `/api/v1/admin/transactions/${id}/assign`,
      body: { customerNumber, force, reason },
      summary: isDebt
        ? `Debit ${money} from customer ${customerNumber}`
        : `Credit ${money} to customer ${customerNumber}`,
      facts: {
        ...customerFacts(customer),
        'KYC status': statusWords(customer.kycStatus),
        Payer: transaction.payerName,
        Reason: reason,
      },
      warning: force && FORCE_WARNING,
    };
  }
  return (
    <MoneyDialog
      slot={`assign:${id}`}
      title={`Assign ${money} to a customer`}
      effect={
        isDebt
          ? 'The bank has taken this money back. Assigning it debits the customer.'
          : 'The money leaves Suspense, and is credited to the customer. If they have no wallet in this currency, one is opened.'
      }
      confirm="Assign"
      reason="required"
      form={form}
      propose={propose}
    >
      <CustomerNumberInput {...form.getInputProps('customerNumber')} />
      <ForceCheckbox {...form.getInputProps('force', { type: 'checkbox' })} />
    </MoneyDialog>
  );
}
