import { setTimeout as sleep } from 'node:timers/promises';
import { formatAmount } from '@app/money';
import type { BenchContext } from './bench.context';
import type { FundedProduct } from './funded.product';

const IBAN = 'DE89370400440532013000';
const DAY_MS = 86_400_000;
/** Before the oldest stored transaction. */
const OPENED_DAYS_AGO = 100;
const POLL_PAUSE_MS = 100;
const BOOKED_WITHIN_MS = 1_200_000;

interface Statement {
  id: string;
  outcome: { booked: number };
}

const dayOf = (number: number): string =>
  new Date(Date.now() - (OPENED_DAYS_AGO - number) * DAY_MS).toISOString().slice(0, 10);

const credit = (minor: bigint): string =>
  `<Amt Ccy="USD">${formatAmount(minor, 'USD')}</Amt><CdtDbtInd>CRDT</CdtDbtInd>`;

const balance = (code: string, minor: bigint, day: string): string =>
  `<Bal><Tp><CdOrPrtry><Cd>${code}</Cd></CdOrPrtry></Tp>${credit(minor)}<Dt><Dt>${day}</Dt></Dt></Bal>`;

function entry(minor: bigint, day: string, bankReference: string, text: string): string {
  return `<Ntry>${credit(minor)}<Sts>BOOK</Sts><BookgDt><Dt>${day}</Dt></BookgDt><ValDt><Dt>${day}</Dt></ValDt>
    <AcctSvcrRef>${bankReference}</AcctSvcrRef>
    <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>RCDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
    <NtryDtls><TxDtls><Refs><EndToEndId>NOTPROVIDED</EndToEndId></Refs>
      <RltdPties><Dbtr><Nm>Benchmark Customer</Nm></Dbtr><DbtrAcct><Id><IBAN>NL91ABNA0417164300</IBAN></Id></DbtrAcct></RltdPties>
      <RmtInf><Ustrd>${text}</Ustrd></RmtInf>
    </TxDtls></NtryDtls></Ntry>`;
}

/** A product's bank account, to which its customers send top-ups in turn. */
export class BankAccount {
  private days = 0;
  private balanceMinor = 0n;

  private constructor(
    private readonly product: FundedProduct,
    private readonly id: string,
    private readonly references: string[],
  ) {}

  static async open(product: FundedProduct, { issuer }: BenchContext): Promise<BankAccount> {
    const admin = { token: issuer.tokenOf('admin@example.com', 'wf-admin') };
    const { id } = await product.json<{ id: string }>('admin/bank/accounts', admin, {
      name: 'Benchmark',
      currency: 'USD',
      holderName: 'Benchmark',
      iban: IBAN,
      openingDate: dayOf(0),
      openingBalance: '0',
      takesTopUps: true,
    });
    await product.json(`admin/bank/accounts/${id}/approve`, product.officer, {});
    const references: string[] = [];
    for (const customer of product.customers)
      references.push(
        (await product.json<{ reference: string }>('bank/top-up?currency=USD', customer)).reference,
      );
    return new BankAccount(product, id, references);
  }

  /** Writes the next day's statement, and returns what uploads it and waits until each line is booked. */
  nextStatement(lines: number): () => Promise<void> {
    const [day, openingMinor] = [dayOf(this.days++), this.balanceMinor];
    const entries = Array.from({ length: lines }, (_, index) => {
      // Above every stored deposit, so that no line seems to be in the books already.
      const minor = BigInt(10_000 + index);
      this.balanceMinor += minor;
      return entry(
        minor,
        day,
        `${day}-${index}`,
        `Top-up ${this.references[index % this.references.length] ?? ''}`,
      );
    });
    const file = `<?xml version="1.0" encoding="UTF-8"?>
      <Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt><Stmt>
        <Id>${day}</Id><Acct><Id><IBAN>${IBAN}</IBAN></Id></Acct>
        ${balance('OPBD', openingMinor, day)}${balance('CLBD', this.balanceMinor, day)}${entries.join('\n')}
      </Stmt></BkToCstmrStmt></Document>`;
    return () => this.book(new Blob([file], { type: 'application/xml' }), lines);
  }

  /** It throws unless the records agree. */
  async report(): Promise<{ onlyInBooks: { count: number } }> {
    const report = await this.product.json<{ unexplained: string; onlyInBooks: { count: number } }>(
      'admin/bank/report?currency=USD',
      this.product.officer,
    );
    if (report.unexplained !== '0.00')
      throw new Error(`The report leaves ${report.unexplained} unexplained.`);
    return report;
  }

  private async book(file: Blob, lines: number): Promise<void> {
    const { product } = this;
    const giveUpAtMs = performance.now() + BOOKED_WITHIN_MS;
    let statement = await product.json<Statement>(
      `admin/bank/accounts/${this.id}/statements`,
      product.officer,
      file,
    );
    while (statement.outcome.booked < lines) {
      if (performance.now() > giveUpAtMs)
        throw new Error(`Not all lines were booked: ${JSON.stringify(statement)}`);
      await sleep(POLL_PAUSE_MS);
      statement = await product.json(`admin/bank/statements/${statement.id}`, product.officer);
    }
  }
}
