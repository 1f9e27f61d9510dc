import type { Generated, Selectable } from 'kysely';
import type { PostingState, Refusal } from '@app/contracts';

export const WALLET_STATUSES = ['Active', 'Frozen', 'Closed'] as const;
export type WalletStatus = (typeof WALLET_STATUSES)[number];

export interface WalletTables {
  'wallet.owners': {
    customerId: string;
    identityId: string;
    attempt: number;
    isClosed: Generated<boolean>;
  };
  'wallet.wallets': {
    id: string;
    customerId: string;
    currency: string;
    status: Generated<WalletStatus>;
    balanceMinor: Generated<bigint>;
    heldMinor: Generated<bigint>;
    entryCount: Generated<bigint>;
    createdAt: Date;
  };
  'wallet.postings': {
    transactionId: string;
    senderWalletId: string | null;
    receiverWalletId: string | null;
    amountMinor: bigint;
    currency: string;
    state: PostingState;
    refusal: Refusal | null;
  };
  'wallet.entries': {
    walletId: string;
    /** 1 for a wallet's first entry, and so on without gaps. */
    position: bigint;
    id: Generated<string>;
    transactionId: string;
    amountMinor: bigint;
    balanceAfterMinor: bigint;
    description: string | null;
    createdAt: Generated<Date>;
  };
}

export type WalletRow = Selectable<WalletTables['wallet.wallets']>;
export type PostingRow = WalletTables['wallet.postings'];
export type EntryRow = Selectable<WalletTables['wallet.entries']>;
