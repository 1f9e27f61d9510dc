import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import {
  ReconciliationDto,
  ReconciliationRunDto,
  ReconciliationRunPageDto,
  ReconciliationRunsQuery,
} from './reconciliation.dto';
import { ReconciliationService } from './reconciliation.service';
import { ReconciliationRuns } from './run.service';

@Controller('api/v1/admin/wallets')
@ApiTags('Wallets (staff)')
@Authorize(Policy.Officer)
export class ReconciliationController {
  constructor(
    private readonly reconciliation: ReconciliationService,
    private readonly runs: ReconciliationRuns,
  ) {}

  @Get('reconciliation')
  @Operation('Check the whole ledger, and wait for the result', {
    answers: { 200: ReconciliationDto },
    description: 'On a large ledger it times out. Start a run in the background instead.',
  })
  reconcile(): Promise<ReconciliationDto> {
    return this.reconciliation.reconcileNow();
  }

  @Post('reconciliations')
  @Operation('Start checking the whole ledger, in the background', {
    answers: { 202: ReconciliationRunDto },
    description: 'While one is running, it answers with that one. Read it at `Location` until it has ended.',
  })
  async start(
    @CurrentUser() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ReconciliationRunDto> {
    const run = await this.runs.start(caller);
    reply.header('location', `/api/v1/admin/wallets/reconciliations/${run.id}`);
    return run;
  }

  @Get('reconciliations')
  @Operation('List the latest runs, with their progress and results', {
    answers: { 200: ReconciliationRunPageDto },
  })
  list(@Query() query: ReconciliationRunsQuery): Promise<ReconciliationRunPageDto> {
    return this.runs.list(query);
  }

  @Get('reconciliations/:id')
  @Operation('Read a run', { answers: { 200: ReconciliationRunDto } })
  get(@Param() { id }: IdParam): Promise<ReconciliationRunDto> {
    return this.runs.get(id);
  }
}
