import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ChangedMeanwhile, Operation, SecondApproverNeeded } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { ForAdapters } from '../../engine/transaction.routes';
import { NoRateWaiting } from './exchange.errors';
import { RateDecisionDto, RateDto, RatePageDto, RateParam, RateTermsDto } from './rate.dto';
import { RateService } from './rate.service';

function answerRate(reply: FastifyReply, rate: RateDto): RateDto {
  if (rate.status === 'Waiting') reply.status(202);
  return rate;
}

@Controller('api/v1/admin/transactions/rates')
@ApiTags('Exchange rates')
export class RateController {
  constructor(private readonly rates: RateService) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('List the rates in force, and those that wait for approval', { answers: { 200: RatePageDto } })
  list(): Promise<RatePageDto> {
    return this.rates.list();
  }

  @Put(':currency')
  @Authorize(Policy.Admin)
  @Operation("Set a currency's rate against the base", {
    answers: { 200: RateDto, 202: RateDto },
    exampleChanges: { 202: { status: 'Waiting' } },
    description:
      '202 waits for another officer: it is the first, or over 10% from the last or from that of 24 hours ago.',
  })
  async set(
    @CurrentUser() caller: Caller,
    @Param() { currency }: RateParam,
    @Body() terms: RateTermsDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RateDto> {
    return answerRate(reply, await this.rates.set(caller, currency, terms));
  }

  @Delete(':currency')
  @Authorize(Policy.Admin)
  @Operation("Stop a currency's exchanges", { answers: { 204: null } })
  remove(@Param() { currency }: RateParam): Promise<void> {
    return this.rates.remove(currency);
  }

  @Post(':currency/approve')
  @Authorize(Policy.Officer)
  @ApiBody({ type: RateDecisionDto, required: false })
  @Operation('Put a waiting rate in force', {
    answers: { 200: RateDto },
    errors: [NoRateWaiting, ChangedMeanwhile, SecondApproverNeeded],
  })
  approve(
    @CurrentUser() caller: Caller,
    @Param() { currency }: RateParam,
    @Body() decision: RateDecisionDto,
  ): Promise<RateDto> {
    return this.rates.approve(caller, currency, decision);
  }

  @Post(':currency/reject')
  @Authorize(Policy.Officer)
  @ApiBody({ type: RateDecisionDto, required: false })
  @Operation('Drop a waiting rate', { answers: { 204: null }, errors: [NoRateWaiting, ChangedMeanwhile] })
  reject(@Param() { currency }: RateParam, @Body() decision: RateDecisionDto): Promise<void> {
    return this.rates.reject(currency, decision);
  }
}

/** For a program that follows a market. */
@ForAdapters()
export class AdapterRateController {
  constructor(private readonly rates: RateService) {}

  @Get('rates')
  list(): Promise<RatePageDto> {
    return this.rates.list();
  }

  @Put('rates/:currency')
  async set(
    @CurrentUser() caller: Caller,
    @Param() { currency }: RateParam,
    @Body() terms: RateTermsDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RateDto> {
    return answerRate(reply, await this.rates.set(caller, currency, terms));
  }

  @Delete('rates/:currency')
  @HttpCode(204)
  remove(@Param() { currency }: RateParam): Promise<void> {
    return this.rates.remove(currency);
  }
}
