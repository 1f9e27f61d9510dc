import { Injectable, StreamableFile } from '@nestjs/common';
import { BankingContract, CustomerContract, type FiledPayout } from '@app/contracts';
import {
  AuditTrail,
  Database,
  MAX_BATCH_SIZE,
  newestFirst,
  newIdentity,
  orNotFound,
  toPage,
  Unavailable,
} from '@app/platform';
import type { Caller } from '@app/security';
import { findAccount } from '../accounts/account.service';
import { AccountNotActive, NoPayouts } from '../bank.errors';
import { personToStore } from '../bank.person';
import type { AccountRow, BankTables, PayoutFileRow } from '../bank.tables';
import { bankIdOf, writePayoutFile } from './pain.writer';
import { PayoutFileDto, PayoutFilePageDto, PayoutFilesQuery, toPayoutFile } from './payout-file.dto';

/** Until then, the request that began a file is most likely still at it. */
const CUT_SHORT_AFTER_MS = 3_000;

const LISTED = [
  'id',
  'accountId',
  'status',
  'payouts',
  'fetches',
  'person',
  'createdBy',
  'createdAt',
] as const;

/** A file is stored before it claims anything, so no withdrawal is ever claimed by a file that nobody knows. */
@Injectable()
export class PayoutFileService {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly audit: AuditTrail,
    private readonly banking: BankingContract,
    private readonly customers: CustomerContract,
  ) {}

  async get(id: string): Promise<PayoutFileDto> {
    return toPayoutFile(
      orNotFound(
        await this.db.selectFrom('bank.payoutFiles').select(LISTED).where('id', '=', id).executeTakeFirst(),
      ),
    );
  }

  async list(query: PayoutFilesQuery): Promise<PayoutFilePageDto> {
    return toPage(
      await newestFirst(this.db.selectFrom('bank.payoutFiles').select(LISTED), query).execute(),
      query,
      toPayoutFile,
    );
  }

  async create(accountId: string): Promise<PayoutFileDto> {
    const { status, paysOut } = await findAccount(this.db, accountId);
    if (status !== 'Active') throw new AccountNotActive();
    if (!paysOut) throw new NoPayouts({ detail: 'This account does not pay out.' });
    const person = personToStore();
    const file = {
      ...newIdentity(),
      accountId,
      status: 'Making' as const,
      payouts: [],
      fetches: [],
      person,
      createdBy: person.caller.id,
    };
    await this.db.atomically(async (db) => {
      await db.insertInto('bank.payoutFiles').values(file).execute();
      await this.audit.record(db, { action: 'payout_file.create', subjectId: file.id, after: { accountId } });
    });
    if (!(await this.fill(file))) throw new NoPayouts();
    return this.get(file.id);
  }

  async finishCutShort(): Promise<void> {
    const making = this.db
      .selectFrom('bank.payoutFiles')
      .select(['id', 'person'])
      .where('status', '=', 'Making');
    for (const file of await making
      .where('createdAt', '<', new Date(Date.now() - CUT_SHORT_AFTER_MS))
      .limit(10)
      .execute())
      await this.fill(file);
  }

  /** It is written when it is first fetched, with the withdrawals that have not ended by then: one that has failed must not be paid. */
  async download(caller: Caller, id: string): Promise<StreamableFile> {
    const { status } = await this.get(id);
    if (status === 'Making') throw new Unavailable({ detail: 'The file is still being made.' });
    const handedOver = new Set(status === 'Ready' ? await this.banking.handOver(id) : []);
    const content = await this.db.atomically(async (db) => {
      const file = await db
        .selectFrom('bank.payoutFiles')
        .selectAll()
        .where('id', '=', id)
        .forUpdate()
        .executeTakeFirstOrThrow();
      const change = db.updateTable('bank.payoutFiles').where('id', '=', id);
      const payouts =
        file.content === null ? file.payouts.filter((payout) => handedOver.has(payout.id)) : file.payouts;
      if (payouts.length === 0)
        return change
          .set({ status: 'Empty', payouts })
          .execute()
          .then(() => null);

      const written = file.content ?? textOfFile(id, await findAccount(db, file.accountId), payouts);
      const fetches = [...file.fetches, { fetchedBy: caller.id, fetchedAt: new Date().toISOString() }];
      await change.set({ status: 'Fetched', payouts, content: written, fetches }).execute();
      await this.audit.record(db, {
        action: 'payout_file.download',
        subjectId: id,
        after: { count: payouts.length, fetches: fetches.length },
      });
      return written;
    });
    if (content === null)
      throw new NoPayouts({ detail: 'All withdrawals of this file have ended, so it must not be paid.' });
    return new StreamableFile(Buffer.from(content), {
      type: 'text/xml',
      disposition: `attachment; filename="payouts-${bankIdOf(id)}.xml"`,
    });
  }

  /** Answers whether it has any withdrawal. One with none is dropped. */
  private async fill({ id, person }: Pick<PayoutFileRow, 'id' | 'person'>): Promise<boolean> {
    const payouts = await this.banking.claimPayouts(id, person);
    const unnamed = payouts.filter(({ name }) => name === null);
    while (unnamed.length > 0) {
      const part = unnamed.splice(0, MAX_BATCH_SIZE);
      const names = await this.customers.fullNamesOf(part.map(({ customerNumber }) => ({ customerNumber })));
      part.forEach((payout, index) => (payout.name = names[index] ?? null));
    }
    if (payouts.length === 0) await this.db.deleteFrom('bank.payoutFiles').where('id', '=', id).execute();
    else
      await this.db
        .updateTable('bank.payoutFiles')
        .set({ status: 'Ready', payouts })
        .where('id', '=', id)
        .where('status', '=', 'Making')
        .execute();
    return payouts.length > 0;
  }
}

/** Its text repeats a payout's id, for a bank whose statements show only the text. What a customer typed could name another payout. */
function textOfFile(id: string, { holderName, iban, bic }: AccountRow, payouts: FiledPayout[]): string {
  return writePayoutFile({
    id,
    createdAt: new Date(),
    from: { name: holderName, iban: iban ?? '', bic },
    payouts: payouts.map((payout) => ({
      id: payout.id,
      amountMinor: BigInt(payout.amountMinor),
      to: { ...payout, name: payout.name ?? '' },
      text: `Withdrawal ${bankIdOf(payout.id)}`,
    })),
  });
}
