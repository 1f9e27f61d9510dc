import { Alert, Checkbox, Group, Radio, SimpleGrid, TextInput } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { amountOf, ApiProblem, formatMoney } from '../../shared';
import { findCustomer } from '../customers/customer.queries';
import { type MenuAction, minorOf, MoneyDialog, type Proposal, shortId } from '../kit';
import { holdersOf } from '../transactions/transaction.queries';
import type { Transaction } from '../transactions/transaction.rules';
import { phraseOf } from '../transactions/transaction.words';
import type { Wallet } from '../wallets/wallet.columns';
import { walletsOf } from '../wallets/wallet.queries';
import {
  customerFacts,
  customerWith,
  FORCE_WARNING,
  ForceCheckbox,
  PaymentFields,
  type PaymentTarget,
  usePaymentForm,
} from './payment.fields';

const PATH = '/api/v1/admin/transactions';

/** For an `ActionMenu`. There are none without a currency. */
export function paymentActions(currencies: string[], customerNumber?: string): MenuAction[] {
  if (currencies.length === 0) return [];
  const target = { currencies, customerNumber };
  return [
    { label: 'Record a deposit', policy: 'Officer', dialog: <DepositDialog {...target} /> },
    { label: 'Record a withdrawal', policy: 'Officer', dialog: <WithdrawalDialog {...target} /> },
    { label: 'Make an adjustment', policy: 'Officer', dialog: <AdjustmentDialog {...target} /> },
  ];
}

type Shared = Record<'amount' | 'currency' | 'reference' | 'description', string>;

/** The shared fields as the API takes them, and as a person reads them. */
function read(
  target: PaymentTarget,
  values: Shared & { customerNumber?: string },
): {
  body: Shared & { customerNumber: string };
  money: string;
  facts: Record<string, string>;
} {
  const { currency, reference, description } = values;
  const amount = amountOf(values.amount, currency);
  const customerNumber = (target.customerNumber ?? values.customerNumber ?? '').trim();
  return {
    body: { customerNumber, amount, currency, reference, description },
    money: formatMoney(amount, currency),
    facts: { Reference: reference, Description: description },
  };
}

/** To the API these are two references, so the same payment would be booked twice. */
async function caseWarning(typed: string, type: Transaction['type']): Promise<string | undefined> {
  const reference = typed.trim();
  const other = (await holdersOf(reference, type)).find((each) => each.reference !== reference);
  return (
    other &&
    `The ${phraseOf(other)} has the reference ${other.reference}, which differs only in letter case. If this is the same one, go back.`
  );
}

function forceWarning(wallet: Wallet | undefined, direction: string, amount: string): string | false {
  if (wallet?.status === 'Frozen')
    return 'The wallet is frozen, so this is refused unless you go back and tick “Force it”.';
  const isShort = !!wallet && direction === 'Debit' && minorOf(amount) > minorOf(wallet.availableBalance);
  return isShort && 'That much is not available, so this is refused unless you go back and tick “Force it”.';
}

const joined = (...warnings: (string | false | undefined)[]): string => warnings.filter(Boolean).join(' ');

function DepositDialog(target: PaymentTarget): ReactElement {
  const form = usePaymentForm(target, { source: '', payerName: '', payerAccount: '', keeps: true });
  // The tick is for the payment that was refused, and not for whatever the form is changed to.
  const [confirmed, setConfirmed] = useState<string>();
  const payment = [form.values.customerNumber, form.values.amount, form.values.currency].join(' ');
  const confirmDuplicate = confirmed === payment;
  const overruling = (error: unknown): ReactNode =>
    error instanceof ApiProblem && error.code === 'possible_duplicate' ? (
      <Alert color="red" title="A statement may have booked this already">
        This customer got the same amount from a bank line in the last 5 days
        {error.transactionId && `, as the transaction ${shortId(error.transactionId)}`}. Nothing has moved
        now.
        <Checkbox
          mt="xs"
          label="This is another payment"
          checked={confirmDuplicate}
          onChange={(event) => setConfirmed(event.currentTarget.checked ? payment : undefined)}
        />
      </Alert>
    ) : undefined;
  async function propose(): Promise<Proposal> {
    const { body, money, facts } = read(target, form.values);
    const { keeps } = form.values;
    const source = form.values.source.trim();
    const payerName = form.values.payerName.trim();
    const payerAccount = form.values.payerAccount.trim();
    const customer = await (keeps ? findCustomer : customerWith)(body.customerNumber);
    return {
      path: `${PATH}/deposits`,
      body: {
        ...body,
        ...(source && { source }),
        ...(payerName && { payerName }),
        ...(payerAccount && { payerAccount }),
        ...(keeps && { onRefusal: 'Suspense' }),
        ...(confirmDuplicate && { confirmDuplicate }),
      },
      summary: `Deposit ${money} for customer ${body.customerNumber}`,
      facts: {
        ...(customer && customerFacts(customer)),
        ...facts,
        Payer: payerName,
        'Payer’s account': payerAccount,
        Source: source,
      },
      warning: joined(
        !customer && 'No customer has this number, so the money will go to Suspense.',
        confirmDuplicate && 'A statement has booked the same amount, and this credits it once more.',
        await caseWarning(body.reference, 'Deposit'),
      ),
    };
  }
  return (
    <MoneyDialog
      slot="deposit"
      title="Record a deposit"
      effect="This credits money that has already arrived at the bank."
      confirm="Deposit"
      overruling={overruling}
      form={form}
      propose={propose}
    >
      <PaymentFields form={form} referenceHint="The bank’s. Each works once." {...target} />
      <SimpleGrid cols={{ xs: 2 }}>
        <TextInput
          label="Payer’s name (optional)"
          autoComplete="off"
          maxLength={500}
          {...form.getInputProps('payerName')}
        />
        <TextInput
          label="Payer’s account (optional)"
          autoComplete="off"
          maxLength={500}
          {...form.getInputProps('payerAccount')}
        />
      </SimpleGrid>
      <TextInput
        label="Source (optional)"
        description="Which bank, if several are set up."
        autoComplete="off"
        {...form.getInputProps('source')}
      />
      <Checkbox
        label="If it cannot be credited, keep it in Suspense"
        {...form.getInputProps('keeps', { type: 'checkbox' })}
      />
    </MoneyDialog>
  );
}

function WithdrawalDialog(target: PaymentTarget): ReactElement {
  const form = usePaymentForm(target, {});
  async function propose(): Promise<Proposal> {
    const { body, money, facts } = read(target, form.values);
    return {
      path: `${PATH}/withdrawals`,
      body,
      summary: `Withdraw ${money} from customer ${body.customerNumber}`,
      facts: { ...customerFacts(await customerWith(body.customerNumber)), ...facts },
      warning: await caseWarning(body.reference, 'Withdrawal'),
    };
  }
  return (
    <MoneyDialog
      slot="withdrawal"
      keepsReference
      title="Record a withdrawal"
      effect="This debits the wallet, with no fee. Pay the money out only once the withdrawal is completed."
      confirm="Withdraw"
      form={form}
      propose={propose}
    >
      <PaymentFields form={form} referenceHint="The payment’s. Each works once." {...target} />
    </MoneyDialog>
  );
}

export function AdjustmentDialog(target: PaymentTarget): ReactElement {
  const form = usePaymentForm(target, { direction: 'Credit', force: false });
  async function propose(reason: string): Promise<Proposal> {
    const { body, money, facts } = read(target, form.values);
    const { direction, force } = form.values;
    const customer = await customerWith(body.customerNumber);
    const wallet = (await walletsOf(customer.id)).find(({ currency }) => currency === body.currency);
    return {
      path: `${PATH}/adjustments`,
      body: { ...body, direction, force, reason },
      summary: `${direction} ${money} ${direction === 'Credit' ? 'to' : 'from'} customer ${body.customerNumber}`,
      facts: {
        ...customerFacts(customer),
        'Available now': wallet && formatMoney(wallet.availableBalance, wallet.currency),
        ...facts,
        Reason: reason,
      },
      warning: joined(
        force ? FORCE_WARNING : forceWarning(wallet, direction, body.amount),
        await caseWarning(body.reference, 'Adjustment'),
      ),
    };
  }
  return (
    <MoneyDialog
      slot="adjustment"
      title="Make an adjustment"
      effect="This changes a balance with no payment behind it. The Adjustments account takes the other side. To write off a debt, credit it: a frozen wallet needs “Force it”."
      confirm="Adjust"
      reason="required"
      form={form}
      propose={propose}
    >
      <Radio.Group label="Direction" {...form.getInputProps('direction')}>
        <Group mt={4}>
          <Radio value="Credit" label="Credit the customer" />
          <Radio value="Debit" label="Debit the customer" />
        </Group>
      </Radio.Group>
      <PaymentFields
        form={form}
        referenceHint="Such as a ticket’s number. Each works once, and the customer sees it."
        {...target}
      />
      <ForceCheckbox {...form.getInputProps('force', { type: 'checkbox' })} />
    </MoneyDialog>
  );
}
