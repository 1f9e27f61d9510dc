import { NativeSelect } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, unwrap } from '../../shared';
import { ActionDialog, announce, useCurrencies } from '../kit';
import type { Wallet } from './wallet.columns';

const ACTIONS = {
  freeze: {
    verb: 'Freeze',
    effect:
      'No money can enter or leave it until it is unfrozen. The customer sees that it is frozen, but not why.',
  },
  unfreeze: {
    verb: 'Unfreeze',
    effect:
      'This lifts every freeze of this wallet. It stays frozen if another kind of restriction covers it.',
  },
  close: {
    verb: 'Close',
    effect: 'It must be empty, with nothing held. No money can enter it until an officer reopens it.',
  },
  reopen: {
    verb: 'Reopen',
    effect: 'Money can enter and leave it again, unless a restriction covers it.',
  },
};

export function WalletDialog({
  wallet,
  action,
}: {
  wallet: Wallet;
  action: keyof typeof ACTIONS;
}): ReactElement {
  const { verb, effect } = ACTIONS[action];
  const params = { path: { id: wallet.id } };
  const report = ({ status }: Wallet): void => {
    if (status === 'Frozen' && action !== 'freeze')
      announce('The wallet is still frozen: a restriction covers it.', 'yellow');
    else announce(`The wallet is ${status.toLowerCase()}.`);
  };
  return (
    <ActionDialog
      title={`${verb} this ${wallet.currency} wallet`}
      effect={effect}
      confirm={`${verb} wallet`}
      isDangerous={action === 'freeze' || action === 'close'}
      reason="required"
      run={(reason) => unwrap(api.POST(`/api/v1/admin/wallets/{id}/${action}`, { params, body: { reason } }))}
      done={report}
    />
  );
}

/** `held` are the currencies in which the customer has a wallet already. */
export function OpenWalletDialog({ customerId, held }: { customerId: string; held: string[] }): ReactElement {
  const currencies = useCurrencies().filter((currency) => !held.includes(currency));
  const form = useForm({
    initialValues: { currency: '' },
    validate: { currency: (chosen) => (chosen ? null : 'Choose a currency.') },
  });
  return (
    <ActionDialog
      title="Open a wallet"
      effect="The customer gets an empty wallet in this currency, and sees it at once."
      confirm="Open wallet"
      reason="optional"
      form={form}
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/wallets', { body: { customerId, ...form.values, reason } }))
      }
      done={({ currency }) => announce(`The ${currency} wallet is open.`)}
    >
      <NativeSelect
        label="Currency"
        data={[{ value: '', label: 'Choose' }, ...currencies]}
        data-autofocus
        {...form.getInputProps('currency')}
      />
    </ActionDialog>
  );
}
