import { Injectable } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import { BankingContract, SEPA_CURRENCY } from '@app/contracts';
import {
  AuditTrail,
  Database,
  invalidField,
  newestFirst,
  newIdentity,
  orNotFound,
  refuseIfChanged,
  SecondApproverNeeded,
  toPage,
} from '@app/platform';
import type { Caller } from '@app/security';
import { AccountConflict, AccountInUse, AccountNotActive, NothingWaits } from '../bank.errors';
import { balanceOf, BankDecisionDto } from '../bank.fields';
import type { AccountRow, BankTables, Db, ShownDetails } from '../bank.tables';
import { balanceLines } from '../movements/line.balancer';
import { Reconciler } from '../movements/reconciler';
import { closingsOf } from './account.closing';
import {
  BankAccountChangeDto,
  BankAccountCreationDto,
  BankAccountDto,
  BankAccountPageDto,
  BankAccountsQuery,
  toAccount,
} from './account.dto';

const SHOWN = [
  'currency',
  'holderName',
  'iban',
  'accountNumber',
  'bic',
  'routingNumber',
  'takesTopUps',
] as const;
const FIXED_BY_USE = ['currency', 'iban', 'accountNumber', 'openingDate', 'openingMinor'] as const;
const NOTHING_WAITS = { waitingChange: null, requestedBy: null };

export async function findAccount(db: Db, id: string): Promise<AccountRow> {
  return orNotFound(await db.selectFrom('bank.accounts').selectAll().where('id', '=', id).executeTakeFirst());
}

/** Whoever chooses where customers send their money can take it, so that needs two officers. */
@Injectable()
export class AccountService {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly audit: AuditTrail,
    private readonly reconciler: Reconciler,
    private readonly banking: BankingContract,
  ) {}

  async get(id: string): Promise<BankAccountDto> {
    return toAccount(await findAccount(this.db, id), (await closingsOf(this.db, [id])).get(id));
  }

  async list(query: BankAccountsQuery): Promise<BankAccountPageDto> {
    const rows = await newestFirst(this.db.selectFrom('bank.accounts').selectAll(), query).execute();
    const closings = await closingsOf(
      this.db,
      rows.map(({ id }) => id),
    );
    return toPage(rows, query, (row) => toAccount(row, closings.get(row.id)));
  }

  async create(
    caller: Caller,
    { openingBalance, ...terms }: BankAccountCreationDto,
  ): Promise<BankAccountDto> {
    const { isOn } = await this.banking.secondApproval();
    const account: AccountRow = {
      ...newIdentity(),
      ...{
        iban: null,
        accountNumber: null,
        bic: null,
        routingNumber: null,
        takesTopUps: false,
        paysOut: false,
        csv: null,
      },
      ...terms,
      openingMinor: balanceOf('openingBalance', openingBalance, terms.currency),
      ...NOTHING_WAITS,
      ...(isOn ? { status: 'InReview', requestedBy: caller.id } : { status: 'Active' }),
      version: 1,
    };
    return this.reconciler.change(async (db) => {
      await refuseUnfit(db, account);
      await db.insertInto('bank.accounts').values(account).execute();
      await keepOpeningItem(db, account);
      await this.audit.record(db, {
        action: 'bank_account.create',
        subjectId: account.id,
        after: toAccount(account),
      });
      return toAccount(account);
    });
  }

  async change(
    caller: Caller,
    id: string,
    { version, openingBalance, ...terms }: BankAccountChangeDto,
  ): Promise<{ account: BankAccountDto; isWaiting: boolean }> {
    const { isOn } = await this.banking.secondApproval();
    let isWaiting = false;
    const account = await this.update(
      id,
      'bank_account.change',
      { version, reason: null },
      async (db, before) => {
        if (before.status === 'Rejected') throw new AccountNotActive();
        const wanted = { ...before, ...terms };
        if (wanted.currency !== before.currency && openingBalance === undefined)
          throw invalidField('openingBalance', 'required', 'is required with another currency');
        if (openingBalance !== undefined)
          wanted.openingMinor = balanceOf('openingBalance', openingBalance, wanted.currency);
        await refuseUnfit(db, wanted, before);
        const changed = SHOWN.filter((name) => wanted[name] !== before[name]);
        // Whoever changes what waits has asked for it, and cannot approve it.
        isWaiting = before.status === 'InReview' || (isOn && changed.length > 0);
        if (!isWaiting) return wanted;
        if (before.status === 'InReview') return { ...wanted, requestedBy: caller.id };
        if (changed.includes('currency'))
          throw new AccountInUse({
            detail: 'The currency of an approved account cannot change. Add another account.',
          });
        const pick = (from: AccountRow): Partial<ShownDetails> =>
          Object.fromEntries(changed.map((name) => [name, from[name]]));
        return { ...wanted, ...pick(before), waitingChange: pick(wanted), requestedBy: caller.id };
      },
    );
    return { account, isWaiting };
  }

  approve(caller: Caller, id: string, decision: BankDecisionDto): Promise<BankAccountDto> {
    return this.update(id, 'bank_account.approve', decision, async (db, before) => {
      if (before.requestedBy === null) throw new NothingWaits();
      if (await hasHadAHand(db, before, caller)) throw new SecondApproverNeeded();
      const account: AccountRow = { ...before, ...before.waitingChange, ...NOTHING_WAITS, status: 'Active' };
      await refuseUnfit(db, account, before);
      return account;
    });
  }

  reject(id: string, decision: BankDecisionDto): Promise<BankAccountDto> {
    return this.update(id, 'bank_account.reject', decision, (_, before) => {
      if (before.requestedBy === null) throw new NothingWaits();
      return Promise.resolve({
        ...before,
        ...NOTHING_WAITS,
        status: before.status === 'InReview' ? 'Rejected' : before.status,
      });
    });
  }

  private async update(
    id: string,
    action: string,
    { version, reason }: BankDecisionDto,
    work: (db: Transaction<BankTables>, before: AccountRow) => Promise<AccountRow>,
  ): Promise<BankAccountDto> {
    await this.reconciler.change(async (db) => {
      const before = await findAccount(db, id);
      refuseIfChanged(version, before.version);
      const after = { ...(await work(db, before)), version: before.version + 1 };
      await db.updateTable('bank.accounts').set(after).where('id', '=', id).execute();
      await keepOpeningItem(db, after);
      await this.audit.record(db, {
        action,
        subjectId: id,
        before: toAccount(before),
        after: toAccount(after),
        reason,
      });
    });
    return this.get(id);
  }
}

/** A new account is all of its changes too: a colleague's small change must not free its maker to approve it. */
async function hasHadAHand(
  db: Db,
  { id, status, requestedBy }: AccountRow,
  caller: Caller,
): Promise<boolean> {
  if (requestedBy === caller.id || status !== 'InReview') return requestedBy === caller.id;
  return (
    (await sql`select from bank.audit where subject_id = ${id} and caller_id = ${caller.id}`.execute(db)).rows
      .length > 0
  );
}

async function refuseUnfit(db: Db, account: AccountRow, before?: AccountRow): Promise<void> {
  const { id, currency, iban, accountNumber, routingNumber } = account;
  if (!iban === !accountNumber)
    throw invalidField('iban', 'invalid', 'must be given, or else accountNumber, and not both');
  if (account.paysOut && (currency !== SEPA_CURRENCY || !iban))
    throw invalidField('paysOut', 'invalid', 'needs an account in EUR with an IBAN');
  if (account.openingDate > new Date().toISOString().slice(0, 10))
    throw invalidField('openingDate', 'invalid', 'must not be in the future, by UTC');

  if (before && FIXED_BY_USE.some((name) => account[name] !== before[name])) {
    const { rows } = await sql`
      select from bank.statements where account_id = ${id} and status not in ('Rejected', 'Voided') and (status <> 'Booked' or counts)
      union all select from bank.lines where account_id = ${id} and statement_id is null and is_left_to_staff and currency <> ${currency}
      limit 1`.execute(db);
    if (rows.length > 0) throw new AccountInUse();
  }

  const others = await db
    .selectFrom('bank.accounts')
    .selectAll()
    .where('currency', '=', currency)
    .where('id', '<>', id)
    .where('status', '<>', 'Rejected')
    .execute();
  for (const other of others) {
    const shares =
      (other.iban === iban &&
        other.accountNumber === accountNumber &&
        (iban !== null || other.routingNumber === routingNumber) &&
        'has this number') ||
      (other.takesTopUps && account.takesTopUps && `takes the top-ups in ${currency}`) ||
      (other.paysOut && account.paysOut && `pays out in ${currency}`);
    if (shares)
      throw new AccountConflict({
        detail: `The account "${other.name}" already ${shares}.`,
        members: { accountId: other.id },
      });
  }
}

/** An opening balance is an item like a line, which the earlier transactions, an officer's match or own funds account for. */
async function keepOpeningItem(
  db: Db,
  { id: accountId, status, currency, openingDate: day, openingMinor: amountMinor }: AccountRow,
): Promise<void> {
  if (status !== 'Active') return;
  await db
    .insertInto('bank.lines')
    .values({
      id: newIdentity().id,
      accountId,
      currency,
      day,
      amountMinor,
      restMinor: amountMinor,
      status: 'Open',
      text: 'Opening balance',
      isReturn: false,
    })
    .onConflict((conflict) =>
      conflict
        .column('accountId')
        .where('statementId', 'is', null)
        .doUpdateSet({ currency, day, amountMinor }),
    )
    .execute();
  const openings = await db.selectFrom('bank.lines').select('id').where('statementId', 'is', null).execute();
  await balanceLines(
    db,
    openings.map(({ id }) => id),
  );
}
