import type { EventOf } from '@app/contracts';
import type { WalletRow } from '../wallet.tables';
import { toWallet } from './wallet.dto';

export function walletEvent(type: EventOf<'wallet'>['type'], row: WalletRow): EventOf<'wallet'> {
  return { type, parties: [row.customerId], data: toWallet(row) };
}
