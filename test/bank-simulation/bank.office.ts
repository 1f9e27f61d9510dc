import type { Response } from 'supertest';
import { type Client, eventually, type Product } from '../harness';
import { bodyOf, REASON } from '../harness/back-office';
import { IBAN } from '../bank/bank.files';
import { eur } from './simulated.bank';

export type Step = 'import' | 'work on a line' | 'payout file' | 'download';

/** Where a fault run comes in. */
export interface Faults {
  /** Runs a step, and may kill a process meanwhile. */
  during<Result>(step: Step, action: () => Promise<Result>): Promise<Result>;
  /** Sends a request until it has an answer. */
  send(request: () => PromiseLike<Response>): PromiseLike<Response>;
}

export const NO_FAULTS: Faults = { during: (_, action) => action(), send: (request) => request() };

const BANK = '/admin/bank';

/** What two officers and the adapter do through the API. */
export class BankOffice {
  accountId: string;

  constructor(
    private readonly product: Product,
    private readonly colleague: Client,
    private readonly adapter: Client,
    private readonly faults: Faults,
  ) {}

  read(path: string, query: object = {}) {
    return bodyOf(this.faults.send(() => this.product.officer.get(path).query(query)));
  }

  async openAccount(openingDate: string, openingMinor: number) {
    const terms = {
      name: 'Safeguarding account',
      currency: 'EUR',
      holderName: 'Example Wallet Ltd',
      iban: IBAN,
      openingDate,
      openingBalance: eur(openingMinor),
      takesTopUps: true,
      paysOut: true,
    };
    this.accountId = (await bodyOf(this.product.admin.post(`${BANK}/accounts`, terms), 202)).id;
    await bodyOf(this.colleague.post(`${BANK}/accounts/${this.accountId}/approve`, REASON));
  }

  /** Returns once every line has been tried. */
  upload(file: string) {
    return this.faults.during('import', async () => {
      const path = `${BANK}/accounts/${this.accountId}/statements`;
      const answer = await this.faults.send(() =>
        this.product.officer.post(path).type('application/xml').send(file),
      );
      await eventually(async () =>
        expect((await this.read(`${BANK}/statements`, { status: 'Booking' })).items).toEqual([]),
      );
      return answer;
    });
  }

  book(lineId: string, terms: object) {
    return this.act(lineId, 'book', terms);
  }

  match(lineId: string, terms: object) {
    return this.act(lineId, 'match', terms);
  }

  untilEnded(lineId: string) {
    return eventually(async () => {
      const line = await this.read(`${BANK}/lines/${lineId}`);
      if (line.status === 'Open' || line.isBusy) throw new Error(`Not ended: ${JSON.stringify(line)}`);
      expect(line.rest).toBe('0.00');
    });
  }

  deposit(by: 'officer' | 'adapter', { customerNumber }, amountMinor: number, more: object) {
    const terms = { customerNumber, amount: eur(amountMinor), currency: 'EUR', ...more };
    return by === 'officer'
      ? this.product.officer.post('/admin/transactions/deposits', terms)
      : this.adapter.post('/internal/transactions/deposits', terms);
  }

  /** Returns the ids of the files that nobody has fetched, once they hold just these withdrawals. */
  makePayoutFiles(withdrawalIds: string[]): Promise<string[]> {
    return this.faults.during('payout file', async () => {
      const { status, body } = await this.faults.send(() =>
        this.product.officer.post(`${BANK}/payout-files`, { accountId: this.accountId }),
      );
      // A try that got no answer may have taken them all.
      if (body.code !== 'no_payouts') expect([status, body.code]).toEqual([201, undefined]);
      return eventually(async () => {
        const { items } = await this.read(`${BANK}/payout-files`, { limit: 10 });
        expect(items.map((file) => file.status)).not.toContain('Making');
        const ready = items.filter((file) => file.status === 'Ready');
        expect(ready.flatMap((file) => file.transactionIds).sort()).toEqual(withdrawalIds.toSorted());
        return ready.map(({ id }) => id);
      });
    });
  }

  async download(fileId: string) {
    const fetch = async () => {
      const { status, text } = await this.faults.send(() =>
        this.product.officer.get(`${BANK}/payout-files/${fileId}/file`).buffer(),
      );
      expect([status, text]).toEqual([200, expect.stringContaining('</Document>')]);
      return text;
    };
    const file = await this.faults.during('download', fetch);
    expect(await fetch()).toBe(file);
    return file;
  }

  async failPayout(id: string) {
    const path = `/admin/transactions/${id}`;
    await bodyOf(
      this.product.officer.post(`${path}/fail`, { ...REASON, failureReason: 'Account closed' }),
      202,
    );
    await bodyOf(this.colleague.post(`${path}/approve`, REASON));
    await eventually(async () => expect((await this.read(path)).status).toBe('Failed'));
  }

  private act(lineId: string, action: 'book' | 'match', terms: object) {
    return this.faults.during('work on a line', async () => {
      let tries = 0;
      const { status, body, text } = await this.faults.send(() => {
        tries += 1;
        return this.product.officer.post(`${BANK}/lines/${lineId}/${action}`, { ...REASON, ...terms });
      });
      const wasDone = tries > 1 && body.code === 'line_not_open';
      if (status > 202 && !wasDone) throw new Error(`To ${action} ${JSON.stringify(terms)} gave ${text}`);
      await this.untilEnded(lineId);
    });
  }
}
