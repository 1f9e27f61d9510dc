import { Body, Controller, Get, Param, Post, Query, Res, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { AcceptedFormat, exportOperations, type Format, IdParam, NotFound, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import {
  BankReportDto,
  ReportExportQuery,
  ReportQuery,
  SignedBankReportDto,
  SignedBankReportPageDto,
  SignedReportsQuery,
  SignOffDto,
} from './report.dto';
import { REPORT_LAYOUT, ReportService } from './report.service';

const operations = exportOperations(BankReportDto, REPORT_LAYOUT);
/** For a currency that has no bank account. */
const errors = [NotFound];

@Controller('api/v1/admin/bank')
@ApiTags('Bank (staff)')
export class BankReportController {
  constructor(private readonly reports: ReportService) {}

  @Get('report')
  @Authorize(Policy.Support)
  @Operation('Set the books, as they are now, beside the latest statements', { ...operations.list, errors })
  report(
    @Query() { currency, format }: ReportQuery,
    @AcceptedFormat() accepted: Format,
  ): Promise<BankReportDto | StreamableFile> {
    return (format ?? accepted) === 'csv' ? this.reports.export(currency) : this.reports.now(currency);
  }

  @Get('report/export')
  @Authorize(Policy.Support)
  @Operation('Download that report', { ...operations.file, errors })
  export(@Query() { currency, format }: ReportExportQuery): Promise<StreamableFile> {
    return this.reports.export(currency, format);
  }

  @Post('reports')
  @Authorize(Policy.Officer)
  @Operation('Sign off the day: store the report as it is now, for good', {
    answers: { 201: SignedBankReportDto },
    errors,
  })
  async signOff(
    @CurrentUser() caller: Caller,
    @Body() input: SignOffDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<SignedBankReportDto> {
    const report = await this.reports.signOff(caller, input);
    reply.header('location', `/api/v1/admin/bank/reports/${report.id}`);
    return report;
  }

  @Get('reports')
  @Authorize(Policy.Support)
  @Operation('List the reports that were signed off', { answers: { 200: SignedBankReportPageDto } })
  list(@Query() query: SignedReportsQuery): Promise<SignedBankReportPageDto> {
    return this.reports.list(query);
  }

  @Get('reports/:id')
  @Authorize(Policy.Support)
  @Operation('Read a report that was signed off', { answers: { 200: SignedBankReportDto } })
  get(@Param() { id }: IdParam): Promise<SignedBankReportDto> {
    return this.reports.get(id);
  }
}
