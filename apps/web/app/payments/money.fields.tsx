import { NativeSelect, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import type { ReactElement, ReactNode } from 'react';
import { AmountInput, amountOf, amountProblem, formatMoney, t } from '../../shared';
import { buyable } from '../exchange/exchange.rules';
import { type Account, useAccount } from '../shell/account.context';
import { currencyOption } from '../wallets/currency.words';

type MoneyValues = Record<'amount' | 'currency' | 'description', string>;

export const MONEY_CHECKS = {
  amount: (amount: string, { currency }: MoneyValues) => amountProblem(amount, currency),
};

/** The customer's own currencies. They can also pay in one that they could get by exchange. */
function currenciesOf(account: Account, isPayment: boolean): string[] {
  const own = account.wallets.filter(({ status }) => status !== 'Closed').map(({ currency }) => currency);
  return isPayment ? [...new Set([...own, ...buyable(account)])] : own;
}

/** An empty form's values, in the currency that was asked for if the customer can pay in it. */
export function useMoneyValues(asked?: string): MoneyValues {
  const currencies = currenciesOf(useAccount(), asked !== undefined);
  return {
    amount: '',
    currency: currencies.find((each) => each === asked) ?? currencies[0] ?? '',
    description: '',
  };
}

/** The form's values as the API takes them. */
export function moneyOf({
  amount,
  currency,
  description,
}: MoneyValues): Omit<MoneyValues, 'description'> & { description?: string } {
  return { amount: amountOf(amount, currency), currency, description: description.trim() || undefined };
}

interface MoneyFieldsProps<Values> {
  form: UseFormReturnType<Values>;
  /** The money is to leave the customer's wallet. */
  isPayment?: boolean;
  /** Fields that depend on the currency, and so come after it. */
  children?: ReactNode;
}

export function MoneyFields<Values extends MoneyValues>({
  form,
  isPayment = false,
  children,
}: MoneyFieldsProps<Values>): ReactElement {
  const account = useAccount();
  const currencies = currenciesOf(account, isPayment);
  const { currency } = form.values;
  const wallet = account.wallets.find((each) => each.currency === currency && each.status !== 'Closed');
  return (
    <>
      {(currencies.length > 1 || !wallet) && (
        <NativeSelect
          size="md"
          label={t('payments.currency')}
          data={currencies.map(currencyOption)}
          {...form.getInputProps('currency')}
        />
      )}
      {children}
      <AmountInput
        size="md"
        label={t('payments.amount')}
        currency={currency}
        description={
          isPayment &&
          wallet &&
          t('payments.amountAvailable', { amount: formatMoney(wallet.availableBalance, currency) })
        }
        inputWrapperOrder={['label', 'input', 'description', 'error']}
        styles={{ input: { height: 60, fontSize: 26, fontWeight: 700 } }}
        {...form.getInputProps('amount')}
      />
      <TextInput
        size="md"
        label={t('payments.noteOptional')}
        maxLength={500}
        autoComplete="off"
        {...form.getInputProps('description')}
      />
    </>
  );
}
