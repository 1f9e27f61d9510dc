import { Body, Controller, Get, Param, Post, Query, Res, StreamableFile } from '@nestjs/common';
import { ApiBody, ApiExcludeController, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ChangedMeanwhile, IdParam, Operation, ReasonDto, Upload, clientsThatMay } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { AccountNotActive, DECISION_ERRORS, NothingWaits, NotVoidable, StatementWaits } from '../bank.errors';
import { BankDecisionDto } from '../bank.fields';
import {
  StatementDoesNotAddUp,
  StatementTooLarge,
  StatementUnreadable,
} from '../statements/statement.errors';
import { BankStatementDto, BankStatementPageDto, StatementsQuery, UploadQuery } from './import.dto';
import { ImportService } from './import.service';
import { StatementService } from './statement.service';

const answers = { 200: BankStatementDto };

function answerUpload(reply: FastifyReply, statement: BankStatementDto): BankStatementDto {
  if (statement.id === null) reply.status(200);
  else
    reply
      .status(statement.status === 'InReview' ? 202 : 201)
      .header('location', `/api/v1/admin/bank/statements/${statement.id}`);
  return statement;
}

@Controller('api/v1/admin/bank')
@ApiTags('Bank (staff)')
export class BankStatementController {
  constructor(
    private readonly imports: ImportService,
    private readonly statements: StatementService,
  ) {}

  @Post('accounts/:id/statements')
  @Authorize(Policy.Officer)
  @Operation('Upload a camt.053 or CSV statement, as the body', {
    description:
      'Up to 50 MB and 20,000 lines. 200 is a dry run, and 202 is `InReview` for a second officer. A worker books the lines.',
    answers: { ...answers, 201: BankStatementDto, 202: BankStatementDto },
    errors: [StatementUnreadable, StatementDoesNotAddUp, StatementTooLarge, StatementWaits, AccountNotActive],
  })
  async upload(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Query() query: UploadQuery,
    @Upload() file: AsyncIterable<Buffer>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankStatementDto> {
    return answerUpload(reply, await this.imports.upload(caller, id, file, query));
  }

  @Get('statements')
  @Authorize(Policy.Support)
  @Operation('List statements, the last uploaded first', { answers: { 200: BankStatementPageDto } })
  list(@Query() query: StatementsQuery): Promise<BankStatementPageDto> {
    return this.statements.list(query);
  }

  @Get('statements/:id')
  @Authorize(Policy.Support)
  @Operation('Read a statement, with the progress of its booking', { answers })
  get(@Param() { id }: IdParam): Promise<BankStatementDto> {
    return this.statements.get(id);
  }

  @Get('statements/:id/file')
  @Authorize(Policy.Officer)
  @Operation('Download a statement as it was uploaded', {
    answers: { 200: null },
    asText: { type: 'application/octet-stream', example: '' },
  })
  file(@Param() { id }: IdParam): Promise<StreamableFile> {
    return this.statements.download(id);
  }

  @Post('statements/:id/void')
  @Authorize(Policy.Officer)
  @Operation("Void an account's latest statement, and reverse what it booked", {
    description: '202 waits for a second officer.',
    answers: { ...answers, 202: BankStatementDto },
    errors: [NotVoidable, StatementWaits],
  })
  async void(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankStatementDto> {
    const statement = await this.statements.requestVoid(caller, id, reason);
    if (!statement.status.startsWith('Void')) reply.status(202);
    return statement;
  }

  @Post('statements/:id/approve')
  @ApiBody({ type: BankDecisionDto, required: false })
  @Authorize(Policy.Officer)
  @Operation('Approve a statement that is in review, or its voiding', {
    answers,
    errors: [...DECISION_ERRORS, ChangedMeanwhile],
  })
  approve(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() decision: BankDecisionDto,
  ): Promise<BankStatementDto> {
    return this.statements.approve(caller, id, decision);
  }

  @Post('statements/:id/reject')
  @ApiBody({ type: BankDecisionDto, required: false })
  @Authorize(Policy.Officer)
  @Operation('Reject a statement that is in review, or its voiding', {
    answers,
    errors: [NothingWaits, ChangedMeanwhile],
  })
  reject(@Param() { id }: IdParam, @Body() decision: BankDecisionDto): Promise<BankStatementDto> {
    return this.statements.reject(id, decision);
  }
}

/** For a program that fetches the bank's files. */
@Controller('api/v1/internal/bank')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['payments-client', ...clientsThatMay('payments')] })
export class AdapterStatementController {
  constructor(private readonly imports: ImportService) {}

  @Post('accounts/:id/statements')
  async upload(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Query() query: UploadQuery,
    @Upload() file: AsyncIterable<Buffer>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankStatementDto> {
    return answerUpload(reply, await this.imports.upload(caller, id, file, query));
  }
}
