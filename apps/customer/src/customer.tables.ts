import type { Generated, Kysely, Selectable, UpdateObject } from 'kysely';
import type { CUSTOMER_STATUSES, KycStatus } from '@app/contracts';
import type { RequestContext } from '@app/security';
import type { NoticeChoices } from './customers/preference.fields';
import type { NoticeDetails, NoticeKind } from './notices/notice.rules';

/** Who asked for something, and why. */
export interface Wish {
  context?: RequestContext;
  reason: string | null;
}

export interface Closing extends Wish {
  /** The customer asked, and not an admin. */
  isOwn?: true;
  /** They give up balances that are too small to send or withdraw. */
  forfeits?: boolean;
}

export interface Correction extends Wish {
  changes: Partial<Pick<CustomerRow, 'firstName' | 'lastName' | 'phoneNumber' | 'email'>>;
  isOwn: boolean;
  /** For the restriction that a new email brings, so that a second try makes no second one. */
  restrictionId: string;
  /** What a new email replaces: the record's, the login's, or both if they differ. */
  oldEmails: string[];
  /** The login is disabled from the moment that it has the new email until the restriction stands. */
  suspendsLogin?: boolean;
}

export interface Locking {
  context?: RequestContext;
  /** So that a second try makes no second restriction. */
  restrictionId: string;
}

/** The fields whose earlier values are kept. */
export const KEPT_FIELDS = ['firstName', 'lastName', 'email', 'phoneNumber', 'kycStatus'] as const;
export type KeptField = (typeof KEPT_FIELDS)[number];

export type LinkKind = 'reset' | 'verification';

export interface CustomerTables {
  'customer.customers': {
    id: string;
    customerNumber: string;
    /** After an erasure it holds the customer's id, which is unique as this column must be, and is nobody's address. */
    email: string;
    emailVerified: Generated<boolean>;
    /** A `Registering` row has one only if it is for a login that exists already. */
    identityId: string | null;
    firstName: string;
    lastName: string;
    phoneNumber: string | null;
    language: string | null;
    timeZone: string | null;
    /** Only those that the customer has ever chosen. */
    notices: Generated<Partial<NoticeChoices>>;
    kycStatus: Generated<KycStatus>;
    /** A `Registering` row only reserves its email: no route and no other module sees it. */
    status: Generated<(typeof CUSTOMER_STATUSES)[number] | 'Registering'>;
    registrationAttempt: Generated<number>;
    /** Set while a registration, or any of the five below, has steps left outside this database. */
    unfinishedSince: Generated<Date | null>;
    locking: Locking | null;
    closing: Closing | null;
    reopening: Wish | null;
    correction: Correction | null;
    erasure: Wish | null;
    /** The login has been seen with these names and this email, so any later difference is undone. */
    hasLoginAgreed: Generated<boolean>;
    /** The login has other names or another email than this row, and was left so for staff to correct. */
    loginDiffers: Generated<boolean>;
    loginCheckedAt: Generated<Date>;
    /** When to compare the login with this row, if that is to happen before its daily check. */
    loginDueAt: Date | null;
    /** When the latest link was mailed that would verify the email. */
    linkSentAt: Date | null;
    erasedAt: Date | null;
    createdAt: Date;
    /** Rises with each change that the API shows, but for the language, the time zone and the notices. */
    version: Generated<number>;
  };
  'customer.history': Pick<CustomerRow, KeptField> & {
    id: string;
    customerId: string;
    changedFields: KeptField[];
    changedBy: string | null;
    createdAt: Date;
  };
  'customer.linkCounts': {
    identityId: string;
    kind: LinkKind;
    since: Generated<Date>;
    count: Generated<number>;
  };
  'customer.notices': {
    id: string;
    customerId: string;
    kind: NoticeKind;
    details: Generated<NoticeDetails>;
    /** An old address. Any other notice goes to the one that the customer has when it is sent. */
    email: string | null;
    /** How many it stands for, if it is for all that came past the hour's limit. */
    count: number | null;
    isSending: Generated<boolean>;
    /** While it is being sent, the end of the lease. */
    nextAttemptAt: Generated<Date>;
    /** It is kept for an hour from then, to count against the limit. */
    sentAt: Date | null;
    /** When what it tells of happened. */
    createdAt: Date;
  };
  'customer.feedPlace': {
    afterId: string | null;
    /** Earlier events get no notice. */
    since: Date;
    /** No event that has been read is later. */
    latest: Date;
  };
}

export type Db = Kysely<CustomerTables>;

export type CustomerValues = UpdateObject<CustomerTables, 'customer.customers'>;

export type CustomerRow = Selectable<CustomerTables['customer.customers']>;

export type NoticeRow = Selectable<CustomerTables['customer.notices']>;
export type RegisteredRow = CustomerRow & { identityId: string; status: (typeof CUSTOMER_STATUSES)[number] };
