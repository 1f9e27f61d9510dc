import { Injectable, type StreamableFile } from '@nestjs/common';
import {
  AuditTrail,
  Database,
  exportFile,
  type FileFormat,
  type FileLayout,
  newestFirst,
  newIdentity,
  NO_SUBJECT,
  orNotFound,
  toPage,
} from '@app/platform';
import type { Caller } from '@app/security';
import type { BankTables } from '../bank.tables';
import {
  BankReportDto,
  SignedBankReportDto,
  SignedBankReportPageDto,
  SignedReportsQuery,
  SignOffDto,
} from './report.dto';
import { ReportMaker } from './report.maker';

type Row = Record<'field' | 'amount' | 'currency', string> &
  Record<'date' | 'type' | 'id' | 'reference', string | null>;

/** A row for each figure, and then one for each account and item. */
export const REPORT_LAYOUT: FileLayout<Row> = {
  field: 'plain',
  amount: 'amount',
  currency: 'plain',
  date: 'plain',
  type: 'plain',
  id: 'plain',
  reference: 'text',
};

const FIGURES = [
  'bank',
  'books',
  'onlyAtBank',
  'onlyInBooks',
  'unexplained',
  'owed',
  'debts',
  'surplus',
  'inTransit',
  'exchange',
] as const;

function rowsOf(report: BankReportDto): Row[] {
  const { currency, at } = report;
  return [
    ...FIGURES.map((field) => {
      const figure = report[field];
      return {
        field,
        amount: typeof figure === 'string' ? figure : figure.total,
        currency,
        date: at,
        type: null,
        id: null,
        reference: null,
      };
    }),
    ...report.accounts.map(({ id, name, closingDate, closingBalance }) => ({
      field: 'bank.item',
      amount: closingBalance,
      currency,
      date: closingDate,
      type: 'Account',
      id,
      reference: name,
    })),
    ...(['onlyAtBank', 'onlyInBooks'] as const).flatMap((side) =>
      report[side].items.map((item) => ({ field: `${side}.item`, currency, ...item })),
    ),
  ];
}

const toSigned = ({ id, figures, note, signedBy }: BankTables['bank.reports']): SignedBankReportDto => ({
  id,
  ...figures,
  note,
  signedBy,
});

@Injectable()
export class ReportService {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly audit: AuditTrail,
    private readonly maker: ReportMaker,
  ) {}

  now(currency: string): Promise<BankReportDto> {
    return this.maker.make(currency);
  }

  async export(currency: string, format?: FileFormat): Promise<StreamableFile> {
    const report = await this.now(currency);
    await this.audit.recordAlone({ action: 'report.export', subjectId: NO_SUBJECT, after: { currency } });
    const name = `bank-report-${currency}-${report.at.slice(0, 10)}`;
    return exportFile(
      { name, format },
      REPORT_LAYOUT,
      (_, last?: Row) => Promise.resolve(last ? [] : rowsOf(report)),
      (row) => row,
    );
  }

  async signOff(caller: Caller, { currency, note }: SignOffDto): Promise<SignedBankReportDto> {
    const figures = await this.now(currency);
    const row = { id: newIdentity().id, currency, figures, note, signedBy: caller.id };
    await this.db.atomically(async (db) => {
      await db.insertInto('bank.reports').values(row).execute();
      const { surplus, unexplained } = figures;
      await this.audit.record(db, {
        action: 'report.sign_off',
        subjectId: row.id,
        after: { currency, surplus, unexplained },
        reason: note,
      });
    });
    return toSigned(row);
  }

  async get(id: string): Promise<SignedBankReportDto> {
    return toSigned(
      orNotFound(
        await this.db.selectFrom('bank.reports').selectAll().where('id', '=', id).executeTakeFirst(),
      ),
    );
  }

  async list(query: SignedReportsQuery): Promise<SignedBankReportPageDto> {
    const reports = this.db
      .selectFrom('bank.reports')
      .selectAll()
      .where((where) => where.and({ currency: query.currency }));
    return toPage(await newestFirst(reports, query).execute(), query, toSigned);
  }
}
