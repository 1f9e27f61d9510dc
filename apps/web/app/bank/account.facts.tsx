import type { ReactElement } from 'react';
import { t } from '../../shared';
import { Fact } from '../kit/fact.views';

export interface PayoutAccount {
  name: string;
  iban: string;
  bic?: string | null;
}

/** In groups of four, as it is printed. */
export const spacedIban = (iban: string): string => iban.replace(/.{4}(?=.)/g, '$& ');

export function AccountFacts({ account }: { account: PayoutAccount }): ReactElement {
  return (
    <>
      <Fact label={t('bank.accountHolder')}>{account.name}</Fact>
      <Fact label={t('bank.iban')}>{spacedIban(account.iban)}</Fact>
      <Fact label={t('bank.bic')}>{account.bic}</Fact>
    </>
  );
}
