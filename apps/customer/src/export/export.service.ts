import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { type OwnPage, TransactionContract, type TransactionListDto, WalletContract } from '@app/contracts';
import { AuditTrail, Database, largestPage, RateLimitStorage } from '@app/platform';
import type { Caller } from '@app/security';
import { customerWith } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import { toCustomer } from '../customers/customer.dto';
import { CustomerHistory } from '../history/history.service';

/** One request reads a whole history, so each caller has only so many. */
const EXPORTS_PER_MINUTE = 5;

type Items = AsyncIterable<{ id: string }>;

/** All that a customer's own routes would show them, as one file. It is streamed, and so may be of any size. */
@Injectable()
export class ExportService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly wallets: WalletContract,
    private readonly transactions: TransactionContract,
    private readonly history: CustomerHistory,
    private readonly counts: RateLimitStorage,
  ) {}

  async export({ id: identityId }: Caller): Promise<StreamableFile> {
    await this.counts.spend('exports', identityId, EXPORTS_PER_MINUTE);
    const customer = toCustomer(await customerWith(this.db, { identityId }));
    const head = { exportedAt: new Date().toISOString(), customer };
    const wallets = [];
    for await (const wallet of await itemsOf((cursor) => this.wallets.listOwn({ identityId, cursor })))
      wallets.push(wallet);
    const listed = (list: TransactionListDto['list']): Promise<Items> =>
      itemsOf((cursor) => this.transactions.listOwn({ identityId, list, cursor }));
    const [transactions, paymentRequests, reports] = await Promise.all([
      listed('transactions'),
      listed('paymentRequests'),
      listed('reports'),
    ]);
    await this.audit.recordAlone({ action: 'customer.export', subjectId: customer.id, after: {} });

    const earlierDetails = await itemsOf(async (cursor) => {
      const { items, nextCursor } = await this.history.list(customer.id, largestPage(cursor));
      return { nextCursor, items: items.map((item) => ({ ...item, changedBy: undefined })) };
    });
    const lists = {
      earlierDetails,
      entries: this.entriesOf(identityId, wallets),
      transactions,
      paymentRequests,
      reports,
    };
    return new StreamableFile(Readable.from(asJson({ ...head, wallets }, lists), { objectMode: false }), {
      type: 'application/json; charset=utf-8',
      disposition: `attachment; filename="customer-${customer.customerNumber}.json"`,
    });
  }

  private async *entriesOf(identityId: string, wallets: { id: string }[]): Items {
    for (const { id: walletId } of wallets)
      yield* await itemsOf((cursor) => this.wallets.listOwn({ identityId, walletId, cursor }));
  }
}

/** The first page is read at once, so that a module which is down gives a 503 and not a file that breaks off. */
async function itemsOf(read: (cursor?: string) => Promise<OwnPage>): Promise<Items> {
  let page = await read();
  return (async function* (): Items {
    yield* page.items;
    while (page.nextCursor) {
      page = await read(page.nextCursor);
      yield* page.items;
    }
  })();
}

/** One object: the members of `head`, and then the lists. */
async function* asJson(head: object, lists: Record<string, Items>): AsyncGenerator<string> {
  yield JSON.stringify(head).slice(0, -1);
  for (const [name, items] of Object.entries(lists)) {
    yield `,"${name}":[`;
    let separator = '';
    for await (const item of items) {
      yield separator + JSON.stringify(item);
      separator = ',';
    }
    yield ']';
  }
  yield '}';
}
