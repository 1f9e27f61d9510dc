import { Body, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount } from '@app/platform';
import { type Caller, CurrentUser, Policy } from '@app/security';
import { ForCustomers, ForStaff } from '../transaction.routes';
import { locate } from '../views/transaction.answer';
import {
  NewReportDto,
  ReportCaseDto,
  ReportDto,
  ReportsQuery,
  ResolutionDto,
  StaffReportDto,
  StaffReportPageDto,
} from './report.dto';
import { AlreadyReported, AlreadyResolved, NotRefunded, NotReportable } from './report.errors';
import { ReportQueue } from './report.queue';
import { ReportService } from './report.service';

@ForCustomers()
export class PaymentReportController {
  constructor(private readonly reports: ReportService) {}

  @Post(':id/report')
  @Operation('Report a payment of yours', {
    answers: { 201: ReportDto },
    errors: [NotReportable, AlreadyReported],
    description:
      'It moves no money, and the receiver is not told. A withdrawal that nobody has claimed waits for the answer.',
  })
  async report(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() input: NewReportDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ReportDto> {
    const report = await this.reports.report(caller, id, input);
    locate(reply, `transactions/${id}/report`, false);
    return report;
  }

  @Get(':id/report')
  @Operation('Read your report on a payment, and its answer', { answers: { 200: ReportDto } })
  get(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<ReportDto> {
    return this.reports.getOwn(caller, id);
  }
}

@ForStaff(Policy.Support)
export class ReportQueueController {
  constructor(private readonly queue: ReportQueue) {}

  @Get('reports')
  @Operation('List the payments that customers have reported, oldest first', {
    answers: { 200: StaffReportPageDto },
  })
  list(@Query() query: ReportsQuery): Promise<StaffReportPageDto> {
    return this.queue.list(query);
  }

  @Get('reports/:id')
  @Operation("Read a report, with its sender's recent addresses", { answers: { 200: ReportCaseDto } })
  get(@Param() { id }: IdParam): Promise<ReportCaseDto> {
    return this.queue.get(id);
  }
}

@ForStaff(Policy.Officer)
export class ReportResolutionController {
  constructor(private readonly queue: ReportQueue) {}

  @Post('reports/:id/resolve')
  @Operation('Answer a report', {
    answers: { 200: StaffReportDto },
    exampleChanges: {
      200: { status: 'Resolved', outcome: 'Refunded', answer: 'The money is back in your wallet.' },
    },
    errors: [OwnAccount, NotRefunded, AlreadyResolved],
    description:
      '`Refunded` needs a completed reversal, a later credit adjustment in its currency, or a payment that has failed.',
  })
  resolve(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() input: ResolutionDto,
  ): Promise<StaffReportDto> {
    return this.queue.resolve(caller, id, input);
  }
}
