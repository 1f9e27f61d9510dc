import { referenceOf } from '../../apps/bank/src/top-ups/reference.rules';
import { formatAmount } from '@app/money';
import { balance, camt, details, IBAN, money, page, tag } from '../bank/bank.files';
import { bodyOf, minorOf } from './back-office';
import { type Client, eventually, type Product } from './index';

export const dayAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
export const topUp = ({ customerNumber }: { customerNumber: string }, amount: string, more: object = {}) => ({
  amount,
  text: referenceOf(customerNumber),
  ...more,
});
export const bankId = ({ id }: { id: string }) => id.replaceAll('-', '');

export interface Movement {
  amount: string;
  text?: string;
  reference?: string;
  endToEndId?: string;
  batchId?: string;
  isReturn?: boolean;
}

export const ACCOUNT_TERMS = {
  name: 'Main',
  currency: 'EUR',
  holderName: 'Example Wallet Ltd',
  iban: IBAN,
  openingDate: dayAgo(3),
  openingBalance: '0',
  takesTopUps: true,
  paysOut: true,
};

/** One EUR account at a bank. Each of its statements has all movements so far, and they all lie on one day. */
export class BankDesk {
  movements: Movement[] = [];
  private readonly day = dayAgo(0);

  constructor(
    private readonly product: Product,
    readonly accountId: string,
  ) {}

  file(movements = this.movements) {
    const entries = movements.map(({ amount, text = '', reference, endToEndId, batchId, isReturn }) =>
      tag(
        'Ntry',
        money(amount),
        isReturn ? tag('RvslInd', 'true') : '',
        tag('Sts', 'BOOK'),
        tag('BookgDt/Dt', this.day),
        reference ? tag('AcctSvcrRef', reference) : '',
        details(
          tag(
            'Refs',
            batchId ? tag('PmtInfId', batchId) : '',
            tag('EndToEndId', endToEndId ?? 'NOTPROVIDED'),
          ) +
            tag('RltdPties/Dbtr/Nm', 'A Payer') +
            tag('RmtInf/Ustrd', text),
        ),
      ),
    );
    const closing = formatAmount(
      movements.reduce((sum, { amount }) => sum + minorOf(amount), 0n),
      'EUR',
    );
    return camt(page(balance('OPBD', '0.00', this.day), balance('CLBD', closing, this.day), ...entries));
  }

  upload(file = this.file(), by: Client = this.product.officer, area = 'admin') {
    return by.post(`/${area}/bank/accounts/${this.accountId}/statements`).type('application/xml').send(file);
  }

  /** Adds movements, and answers with their lines once each has been tried. */
  async move(...movements: Movement[]) {
    this.movements.push(...movements);
    return this.linesOf(await bodyOf(this.upload(), 201));
  }

  async linesOf({ id }: { id: string }) {
    await this.until({ id }, 'Booked');
    return this.product.support.all('/admin/bank/lines', { statementId: id, order: 'oldest' });
  }

  until({ id }: { id: string }, status: string) {
    return eventually(async () =>
      expect((await bodyOf(this.product.support.get(`/admin/bank/statements/${id}`))).status).toBe(status),
    );
  }

  act(
    action: 'match' | 'book' | 'unmatch',
    { id }: { id: string },
    body: object,
    by: Client = this.product.officer,
  ) {
    return by.post(`/admin/bank/lines/${id}/${action}`, { reason: 'Checked', ...body });
  }

  /** It first catches up with all transactions. */
  report() {
    return bodyOf(this.product.support.get('/admin/bank/report?currency=EUR'));
  }

  async line({ id }: { id: string }) {
    await this.report();
    return bodyOf(this.product.support.get(`/admin/bank/lines/${id}`));
  }
}
