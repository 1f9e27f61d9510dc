import { Checkbox, Grid, NativeSelect, TextInput, type TextInputProps } from '@mantine/core';
import { useForm, type UseFormReturnType } from '@mantine/form';
import type { ReactElement } from 'react';
import { AmountInput, amountProblem, ApiProblem } from '../../shared';
import { type Customer, findCustomer, nameOf } from '../customers/customer.queries';

export interface PaymentTarget {
  /** At least one. The first is chosen. */
  currencies: string[];
  /** Without one, the form asks for it. */
  customerNumber?: string;
}

interface PaymentValues {
  customerNumber?: string;
  amount: string;
  currency: string;
  reference: string;
  description: string;
}

export const FORCE_WARNING = 'It is forced: it passes any freeze, and can leave the customer with a debt.';

export const required =
  (message: string) =>
  (typed?: string): string | null =>
    typed?.trim() === '' ? message : null;

/** The fields that deposits, withdrawals and adjustments share, and `more` of their own. */
export function usePaymentForm<More extends object>(
  { currencies, customerNumber }: PaymentTarget,
  more: More,
): UseFormReturnType<PaymentValues & More> {
  const initialValues = {
    ...(!customerNumber && { customerNumber: '' }),
    amount: '',
    currency: currencies[0] ?? '',
    reference: '',
    description: '',
    ...more,
  };
  return useForm<PaymentValues & More>({
    initialValues,
    validate: (values) => ({
      customerNumber: required('Enter the customer’s number.')(values.customerNumber),
      amount: amountProblem(values.amount, values.currency),
      reference: required('Enter a reference.')(values.reference),
    }),
  });
}

interface PaymentFieldsProps extends PaymentTarget {
  form: Pick<UseFormReturnType<PaymentValues>, 'getInputProps' | 'values'>;
  referenceHint: string;
}

export function PaymentFields({
  form,
  currencies,
  customerNumber,
  referenceHint,
}: PaymentFieldsProps): ReactElement {
  return (
    <>
      {!customerNumber && <CustomerNumberInput {...form.getInputProps('customerNumber')} />}
      <Grid>
        <Grid.Col span="auto">
          <AmountInput
            label="Amount"
            currency={form.values.currency}
            data-autofocus
            {...form.getInputProps('amount')}
          />
        </Grid.Col>
        {currencies.length > 1 && (
          <Grid.Col span={4}>
            <NativeSelect label="Currency" data={currencies} {...form.getInputProps('currency')} />
          </Grid.Col>
        )}
      </Grid>
      <TextInput
        label="Reference"
        description={referenceHint}
        autoComplete="off"
        maxLength={500}
        {...form.getInputProps('reference')}
      />
      <TextInput
        label="Description (optional)"
        description="The customer sees it."
        autoComplete="off"
        maxLength={500}
        {...form.getInputProps('description')}
      />
    </>
  );
}

export function ForceCheckbox(props: object): ReactElement {
  return (
    <Checkbox label="Force it" description="Even if a wallet is frozen or the money is spent." {...props} />
  );
}

/** Throws a complaint for the field `customerNumber` if nobody has the number. */
export async function customerWith(typed: string): Promise<Customer> {
  const customer = await findCustomer(typed);
  if (customer) return customer;
  throw new ApiProblem(400, {
    errors: [{ field: 'customerNumber', code: 'not_found', message: 'No customer has this number.' }],
  });
}

export function customerFacts(customer: Customer): Record<string, string> {
  return { Customer: nameOf(customer), Email: customer.email };
}

export function CustomerNumberInput(props: TextInputProps): ReactElement {
  return (
    <TextInput label="Customer number" inputMode="numeric" autoComplete="off" data-autofocus {...props} />
  );
}
