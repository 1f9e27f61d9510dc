import type { ReactElement } from 'react';
import { api, type Schemas, unwrap } from '../../shared';
import { ActionDialog } from '../kit';

/** Of a customer, or of one wallet. */
export function RestrictDialog(subject: { customerId: string } | { walletId: string }): ReactElement {
  const isCustomer = 'customerId' in subject;
  return (
    <ActionDialog
      title={isCustomer ? 'Restrict this customer' : 'Restrict this wallet'}
      effect={
        isCustomer
          ? 'No money can enter or leave any of their wallets, also those that they open later, until this restriction is lifted. They see that a wallet is frozen, but not why.'
          : 'No money can enter or leave it until this restriction is lifted. Unlike a freeze, it stays when a colleague unfreezes the wallet.'
      }
      confirm="Restrict"
      isDangerous
      reason="required"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/wallets/restrictions', { body: { ...subject, reason } }))
      }
      done="The restriction is in force."
    />
  );
}

export function LiftDialog({ restriction }: { restriction: Schemas['Restriction'] }): ReactElement {
  const params = { path: { id: restriction.id } };
  return (
    <ActionDialog
      title="Lift this restriction"
      effect={
        <>
          It was made because:{' '}
          <q>
            <bdi>{restriction.reason}</bdi>
          </q>
          . Money can move again, unless another restriction covers the same wallet.
        </>
      }
      confirm="Lift restriction"
      reason="required"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/wallets/restrictions/{id}/lift', { params, body: { reason } }))
      }
      done="The restriction is lifted."
    />
  );
}
