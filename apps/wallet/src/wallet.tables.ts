import type { ColumnType, Generated, Selectable } from 'kysely';
import type { PostingState, Refusal, SystemAccount, WalletStatus } from '@app/contracts';
import { type LedgerProblem, RUN_STATUSES } from './reconciliation/reconciliation.dto';

/** A leg as a posting keeps it. It has neither a wallet nor an account if the wallet did not exist. */
export interface StoredLeg {
  walletId: string | null;
  account: SystemAccount | null;
  currency: string;
  amountMinor: string;
}

/** What a statement says of an entry. All but the description is null in entries of format 1. */
export interface EntryLabels {
  type: string | null;
  description: string | null;
  counterpartyCustomerNumber: string | null;
  reference: string | null;
}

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
    shortfallMinor: Generated<bigint>;
    entryCount: Generated<bigint>;
    createdAt: Date;
  };
  'wallet.postings': {
    transactionId: string;
    /** The first wallet that is debited, whose money a hold is on. */
    senderWalletId: string | null;
    receiverWalletId: string | null;
    amountMinor: bigint;
    currency: string;
    state: PostingState;
    refusal: Refusal | null;
    /** `null` for two sides, which the columns above then give. */
    legs: StoredLeg[] | null;
    /** `null` for all of the amount. */
    heldMinor: bigint | null;
    isForced: boolean;
    /** The time of its entries. */
    postedAt: Date | null;
  };
  'wallet.entries': EntryLabels & {
    walletId: string;
    /** 1 for a wallet's first entry, and so on without gaps. */
    position: bigint;
    id: Generated<string>;
    transactionId: string;
    amountMinor: bigint;
    balanceAfterMinor: bigint;
    isForced: boolean;
    createdAt: Generated<Date>;
  };
  'wallet.system_entries': EntryLabels & {
    transactionId: string;
    account: SystemAccount;
    currency: string;
    amountMinor: bigint;
    createdAt: Date;
  };
  'wallet.reconciliations': {
    id: string;
    status: Generated<(typeof RUN_STATUSES)[number]>;
    checksDone: Generated<number>;
    problems: ColumnType<LedgerProblem[] | null, never, string | null>;
    startedBy: string;
    createdAt: Date;
    endedAt: Date | null;
    leasedUntil: Generated<Date>;
  };
  'wallet.restrictions': {
    id: string;
    customerId: string;
    /** `null` covers all of the customer's wallets. */
    walletId: string | null;
    isFreeze: boolean;
    /** Whoever made it cannot lift it. */
    needsSecondOfficer: Generated<boolean>;
    isOwnLock: Generated<boolean>;
    reason: string;
    createdBy: string | null;
    createdAt: Date;
    liftedBy: string | null;
    liftedAt: Date | null;
    liftReason: string | null;
  };
}

export type WalletRow = Selectable<WalletTables['wallet.wallets']>;
export type PostingRow = WalletTables['wallet.postings'];
export type EntryRow = Selectable<WalletTables['wallet.entries']>;
export type SystemEntryRow = WalletTables['wallet.system_entries'];
export type RestrictionRow = Selectable<WalletTables['wallet.restrictions']>;
export type OwnerRow = Selectable<WalletTables['wallet.owners']>;
