import type { ReactElement } from 'react';
import { api, unwrap } from '../../shared';
import { ActionDialog, announce } from '../kit';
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
