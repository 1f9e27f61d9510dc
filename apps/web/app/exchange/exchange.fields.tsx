import { NativeSelect, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { AmountInput, amountText, formatMoney, readAmount, t } from '../../shared';
import { useAccount } from '../shell/account.context';
import { currencyOption } from '../wallets/currency.words';
import { buyable, sellable } from './exchange.rules';
import type { Quote, Terms } from './quote.hook';

/** `typed` is the amount of one `side`. The other side shows the quote's. */
export interface Draft {
  currency: string;
  toCurrency: string;
  side: 'amount' | 'toAmount';
  typed: string;
}

function currencyOf({ currency, toCurrency }: Draft, side: Draft['side']): string {
  return side === 'amount' ? currency : toCurrency;
}

export function termsOf(draft: Draft): Terms | undefined {
  const { currency, toCurrency, side, typed } = draft;
  const { amount } = readAmount(typed, currencyOf(draft, side));
  return amount && currency !== toCurrency ? { currency, toCurrency, [side]: amount } : undefined;
}

interface ExchangeFieldsProps {
  draft: Draft;
  change: (changes: Partial<Draft>) => void;
  quote?: Quote;
  disabled: boolean;
}

export function ExchangeFields({ draft, change, quote, disabled }: ExchangeFieldsProps): ReactElement {
  const account = useAccount();
  const { currency, toCurrency, typed } = draft;
  const wallet = account.wallets.find((each) => each.currency === currency);
  const amountProps = (side: Draft['side']): Parameters<typeof AmountInput>[0] => ({
    size: 'md',
    disabled,
    currency: currencyOf(draft, side),
    value: side === draft.side ? typed : amountText(quote?.[side] ?? ''),
    error: side === draft.side && typed.trim() && readAmount(typed, currencyOf(draft, side)).problem,
    onChange: (text) => change({ side, typed: text }),
    inputWrapperOrder: ['label', 'input', 'description', 'error'],
    styles: { input: { fontSize: 20, fontWeight: 700 } },
  });
  return (
    <Stack className="card" gap="sm">
      <NativeSelect
        size="md"
        disabled={disabled}
        label={t('exchange.from')}
        data={sellable(account).map((each) => currencyOption(each.currency))}
        value={currency}
        onChange={({ target: { value } }) =>
          change({ currency: value, toCurrency: value === toCurrency ? currency : toCurrency })
        }
      />
      <AmountInput
        label={t('payments.youPay')}
        description={
          wallet && t('payments.amountAvailable', { amount: formatMoney(wallet.availableBalance, currency) })
        }
        {...amountProps('amount')}
      />
      <NativeSelect
        size="md"
        disabled={disabled}
        label={t('exchange.to')}
        data={buyable(account).map(currencyOption)}
        value={toCurrency}
        error={currency === toCurrency && t('field.same_currency')}
        onChange={({ target: { value } }) => change({ toCurrency: value })}
      />
      <AmountInput label={t('exchange.youGet')} {...amountProps('toAmount')} />
    </Stack>
  );
}
