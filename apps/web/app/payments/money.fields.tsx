import { NativeSelect, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import type { ReactElement, ReactNode } from 'react';
import { AmountInput, amountOf, amountProblem, formatMoney, type Schemas, t } from '../../shared';
import { useAccount } from '../shell/account.context';
import { currencyName } from '../wallets/currency.words';

type MoneyValues = Record<'amount' | 'currency' | 'description', string>;

export const MONEY_CHECKS = {
  amount: (amount: string, { currency }: MoneyValues) => amountProblem(amount, currency),
};

const usable = (wallets: Schemas['Wallet'][]): Schemas['Wallet'][] =>
  wallets.filter(({ status }) => status !== 'Closed');

/** An empty form's values, in the currency that was asked for if the customer has it. */
export function useMoneyValues(asked?: string): MoneyValues {
  const wallets = usable(useAccount().wallets);
  const wallet = wallets.find(({ currency }) => currency === asked) ?? wallets[0];
  return { amount: '', currency: wallet?.currency ?? '', description: '' };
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
  showsAvailable?: boolean;
  /** Fields that depend on the currency, and so come after it. */
  children?: ReactNode;
}

export function MoneyFields<Values extends MoneyValues>({
  form,
  showsAvailable,
  children,
}: MoneyFieldsProps<Values>): ReactElement {
  const wallets = usable(useAccount().wallets);
  const { currency } = form.values;
  const wallet = wallets.find((each) => each.currency === currency);
  return (
    <>
      {(wallets.length > 1 || !wallet) && (
        <NativeSelect
          size="md"
          label={t('payments.currency')}
          data={wallets.map((each) => ({
            value: each.currency,
            label: `${each.currency} · ${currencyName(each.currency)}`,
          }))}
          {...form.getInputProps('currency')}
        />
      )}
      {children}
      <AmountInput
        size="md"
        label={t('payments.amount')}
        currency={currency}
        description={
          showsAvailable &&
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
