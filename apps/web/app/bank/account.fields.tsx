import { Box, Input, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import { Check, Landmark } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { api, isZero, t, unwrap } from '../../shared';
import { Disc, Row } from '../kit/row.views';
import { MONEY_KEY } from '../shell/account.context';
import { type PayoutAccount, spacedIban } from './account.facts';
import { compact, ibanFault, isBic, isIbanFinished } from './account.rules';

const MAX_RECENT = 3;
const CODE_INPUT = { size: 'md', autoComplete: 'off', autoCapitalize: 'characters', spellCheck: false };

type AccountValues = Record<'name' | 'iban' | 'bic', string>;

export function accountProblems({
  name,
  iban,
  bic,
}: AccountValues): Record<keyof AccountValues, string | null> {
  const fault = compact(iban) ? ibanFault(iban) : 'required';
  return {
    name: name.trim() ? null : t('bank.enterHolder'),
    iban: fault ? t(`field.${fault}`) : null,
    bic: !compact(bic) || isBic(bic) ? null : t('field.not_a_bic'),
  };
}

/** The form's values as the API takes them. */
export function accountOf({ name, iban, bic }: AccountValues): PayoutAccount {
  return { name: name.trim(), iban: compact(iban), bic: compact(bic) || undefined };
}

export function AccountFields<Values extends AccountValues>({
  form,
}: {
  form: UseFormReturnType<Values>;
}): ReactElement {
  const choose = ({ name, iban, bic }: PayoutAccount): void => {
    form.setValues((values) => ({ ...values, name, iban: spacedIban(iban), bic: bic ?? '' }));
    form.clearErrors();
  };
  const asTyped = isIbanFinished(form.values.iban) && accountProblems(form.values).iban;
  return (
    <>
      <RecentAccounts chosen={compact(form.values.iban)} choose={choose} />
      <TextInput size="md" label={t('bank.accountHolder')} maxLength={70} {...form.getInputProps('name')} />
      <TextInput
        {...CODE_INPUT}
        label={t('bank.iban')}
        {...form.getInputProps('iban')}
        error={form.errors.iban ?? asTyped}
      />
      <TextInput {...CODE_INPUT} label={t('bank.bicOptional')} {...form.getInputProps('bic')} />
    </>
  );
}

function RecentAccounts({
  chosen,
  choose,
}: {
  chosen: string;
  choose: (account: PayoutAccount) => void;
}): ReactNode {
  const { data: accounts = [] } = useQuery({
    queryKey: [MONEY_KEY, 'payout accounts'],
    queryFn: async () => {
      const { items } = await unwrap(
        api.GET('/api/v1/transactions', { params: { query: { type: 'Withdrawal' } } }),
      );
      const latest = new Map<string, PayoutAccount>();
      for (const { account, status, reversedAmount } of items) {
        // A payout that failed or came back may have had a wrong account.
        if (account && status !== 'Failed' && isZero(reversedAmount) && !latest.has(account.iban))
          latest.set(account.iban, account);
      }
      return [...latest.values()].slice(0, MAX_RECENT);
    },
  });
  if (accounts.length === 0) return null;
  return (
    <div role="group" aria-labelledby="recent-accounts">
      <Input.Label id="recent-accounts" labelElement="div">
        {t('bank.recentAccounts')}
      </Input.Label>
      <Box component="ul" className="rows" p={0} mx={-10}>
        {accounts.map((account) => (
          <Row
            key={account.iban}
            disc={
              account.iban === chosen ? (
                <Disc of={Check} colour="green" />
              ) : (
                <Disc of={Landmark} colour="brand" />
              )
            }
            title={account.name}
            detail={spacedIban(account.iban)}
            onClick={() => choose(account)}
          />
        ))}
      </Box>
    </div>
  );
}
