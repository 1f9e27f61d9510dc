import { Alert, Checkbox, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { AmountInput, amountText, api, changedFields, type Schemas, unwrap } from '../../../shared';
import { ActionDialog, announce, Facts, Login, useCurrencies } from '../../kit';
import { required } from '../../payments/payment.fields';
import { balanceOf, balanceProblem } from '../balance.rules';
import { type BankAccount, byId } from '../bank.queries';
import type { Decision } from '../bank.views';
import { accountFacts, changeFacts } from './account.words';

type Draft = Record<
  | 'name'
  | 'currency'
  | 'holderName'
  | 'iban'
  | 'accountNumber'
  | 'bic'
  | 'routingNumber'
  | 'openingDate'
  | 'openingBalance',
  string
> &
  Record<'takesTopUps' | 'paysOut', boolean>;

function draftOf(account: Partial<BankAccount>): Draft {
  return {
    name: account.name ?? '',
    currency: account.currency ?? '',
    holderName: account.holderName ?? '',
    iban: account.iban ?? '',
    accountNumber: account.accountNumber ?? '',
    bic: account.bic ?? '',
    routingNumber: account.routingNumber ?? '',
    openingDate: account.openingDate ?? '',
    openingBalance: amountText(account.openingBalance ?? ''),
    takesTopUps: account.takesTopUps ?? false,
    paysOut: account.paysOut ?? false,
  };
}

function termsOf(draft: Draft): Schemas['BankAccountCreation'] {
  return {
    ...draft,
    iban: draft.iban.trim() || null,
    accountNumber: draft.accountNumber.trim() || null,
    bic: draft.bic.trim() || null,
    routingNumber: draft.routingNumber.trim() || null,
    openingBalance: balanceOf(draft.openingBalance, draft.currency),
  };
}

export function AccountDialog({ account }: { account?: BankAccount }): ReactElement {
  const currencies = new Set([...useCurrencies(), ...(account ? [account.currency] : [])]);
  const form = useForm({
    initialValues: draftOf(account ?? {}),
    validate: {
      name: required('Enter a name.'),
      currency: required('Choose a currency.'),
      holderName: required('Enter the holder’s name.'),
      iban: (iban, { accountNumber }) =>
        !iban.trim() === !accountNumber.trim() ? 'Enter either an IBAN or an account number.' : null,
      openingDate: required('Enter a whole date.'),
      openingBalance: (typed, { currency }) => balanceProblem(typed, currency),
    },
  });
  const isFixed = !!account?.closingDate;
  const fixed = isFixed ? { readOnly: true, variant: 'filled' } : {};
  const text = (name: keyof Draft, label: string, more?: object): ReactElement => (
    <TextInput label={label} autoComplete="off" {...more} {...form.getInputProps(name)} />
  );
  const save = (): Promise<BankAccount> => {
    const terms = termsOf(form.values);
    if (!account) return unwrap(api.POST('/api/v1/admin/bank/accounts', { body: terms }));
    const body = { ...changedFields(termsOf(draftOf(account)), terms), version: account.version };
    return unwrap(api.PATCH('/api/v1/admin/bank/accounts/{id}', { ...byId(account.id), body }));
  };
  return (
    <ActionDialog
      title={account ? 'Change this bank account' : 'Add a bank account'}
      effect={`Copy the details from the bank’s own page. The number, the currency and the opening cannot change ${isFixed ? 'any more, since it has' : 'once it has'} a statement.`}
      confirm={account ? 'Save' : 'Add account'}
      size={640}
      form={form}
      run={save}
      done={({ status, waitingChange }) => {
        if (status === 'InReview') announce('The account waits for a second officer’s approval.', 'yellow');
        else if (waitingChange)
          announce('What customers are shown changes once a second officer has approved.', 'yellow');
        else announce('The account is saved.');
      }}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        {text('name', 'Name for staff', { 'data-autofocus': true, maxLength: 100 })}
        <NativeSelect
          label="Currency"
          data={isFixed ? [account.currency] : ['', ...currencies]}
          {...form.getInputProps('currency')}
        />
      </SimpleGrid>
      {text('holderName', 'Account holder', {
        description: 'Exactly as the bank has it: payers’ banks check it.',
        maxLength: 70,
      })}
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        {text('iban', 'IBAN', fixed)}
        {text('bic', 'BIC (optional)')}
        {text('accountNumber', 'Or an account number', fixed)}
        {text('routingNumber', 'Routing number (optional)')}
        {text('openingDate', 'Opening date', {
          type: 'date',
          description: 'The first day of the first statement.',
          ...fixed,
        })}
        <AmountInput
          label="Opening balance"
          description="At the start of that day."
          currency={form.values.currency}
          {...fixed}
          {...form.getInputProps('openingBalance')}
        />
        <Checkbox
          label="Takes top-ups"
          description="Customers see it under “Add money”."
          {...form.getInputProps('takesTopUps', { type: 'checkbox' })}
        />
        <Checkbox
          label="Pays out"
          description="By SEPA files, so only in EUR."
          {...form.getInputProps('paysOut', { type: 'checkbox' })}
        />
      </SimpleGrid>
    </ActionDialog>
  );
}

export function AccountDecisionDialog({
  account,
  step,
}: {
  account: BankAccount;
  step: Decision;
}): ReactElement {
  const { id, name, version, waitingChange, requestedBy } = account;
  const noun = waitingChange ? 'change' : 'account';
  const isApproval = step === 'approve';
  const verb = isApproval ? 'Approve' : 'Reject';
  return (
    <ActionDialog
      title={`${verb} this ${noun}`}
      effect={
        isApproval
          ? 'Customers may send their money to these details. Compare them with the bank’s own page, and not with a message.'
          : 'Customers are shown nothing new.'
      }
      confirm={`${verb} ${noun}`}
      isDangerous={!isApproval}
      size={560}
      reason="optional"
      // With the version, nobody approves details that have changed since they were shown.
      run={(reason) =>
        unwrap(
          api.POST(`/api/v1/admin/bank/accounts/{id}/${step}`, { ...byId(id), body: { reason, version } }),
        )
      }
      done={`The ${noun} is ${isApproval ? 'approved' : 'rejected'}.`}
    >
      {waitingChange && (
        <Alert color="yellow" role="note">
          <Facts facts={changeFacts(account)} />
        </Alert>
      )}
      <Facts
        facts={{
          Name: name,
          ...accountFacts(account),
          'Asked by': requestedBy && <Login id={requestedBy} trail="bank" />,
        }}
      />
    </ActionDialog>
  );
}
