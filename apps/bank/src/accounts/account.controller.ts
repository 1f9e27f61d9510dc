import { Body, Controller, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ChangedMeanwhile, IdParam, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { AccountConflict, AccountInUse, DECISION_ERRORS, NothingWaits } from '../bank.errors';
import { BankDecisionDto } from '../bank.fields';
import {
  BankAccountChangeDto,
  BankAccountCreationDto,
  BankAccountDto,
  BankAccountPageDto,
  BankAccountsQuery,
} from './account.dto';
import { AccountService } from './account.service';

const errors = [AccountConflict, AccountInUse];
const answers = { 200: BankAccountDto };

@Controller('api/v1/admin/bank/accounts')
@ApiTags('Bank (staff)')
export class BankAccountController {
  constructor(private readonly accounts: AccountService) {}

  @Post()
  @Authorize(Policy.Admin)
  @Operation('Add a bank account', {
    description: '202 is `InReview` for a second officer.',
    answers: { 201: BankAccountDto, 202: BankAccountDto },
    errors: [AccountConflict],
  })
  async create(
    @CurrentUser() caller: Caller,
    @Body() input: BankAccountCreationDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankAccountDto> {
    const account = await this.accounts.create(caller, input);
    reply.header('location', `/api/v1/admin/bank/accounts/${account.id}`);
    if (account.status === 'InReview') reply.status(202);
    return account;
  }

  @Get()
  @Authorize(Policy.Support)
  @Operation('List bank accounts', { answers: { 200: BankAccountPageDto } })
  list(@Query() query: BankAccountsQuery): Promise<BankAccountPageDto> {
    return this.accounts.list(query);
  }

  @Get(':id')
  @Authorize(Policy.Support)
  @Operation('Read a bank account', { answers })
  get(@Param() { id }: IdParam): Promise<BankAccountDto> {
    return this.accounts.get(id);
  }

  @Patch(':id')
  @Authorize(Policy.Admin)
  @Operation('Change a bank account', {
    description: '202: a change of what customers are shown waits for a second officer.',
    answers: { ...answers, 202: BankAccountDto },
    errors: [...errors, ChangedMeanwhile],
  })
  async change(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() change: BankAccountChangeDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankAccountDto> {
    const { account, isWaiting } = await this.accounts.change(caller, id, change);
    if (isWaiting) reply.status(202);
    return account;
  }

  @Post(':id/approve')
  @ApiBody({ type: BankDecisionDto, required: false })
  @Authorize(Policy.Officer)
  @Operation("Approve a colleague's new account, or their change", {
    answers,
    errors: [...errors, ...DECISION_ERRORS, ChangedMeanwhile],
  })
  approve(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() decision: BankDecisionDto,
  ): Promise<BankAccountDto> {
    return this.accounts.approve(caller, id, decision);
  }

  @Post(':id/reject')
  @ApiBody({ type: BankDecisionDto, required: false })
  @Authorize(Policy.Officer)
  @Operation('Reject a new account, or a change', { answers, errors: [NothingWaits, ChangedMeanwhile] })
  reject(@Param() { id }: IdParam, @Body() decision: BankDecisionDto): Promise<BankAccountDto> {
    return this.accounts.reject(id, decision);
  }
}
