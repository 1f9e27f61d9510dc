import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, NotFound, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { SecondOfficerNeeded, WalletClosed } from '../wallets/wallet.errors';
import { RestrictDto, RestrictionDto, RestrictionPageDto, RestrictionsQuery } from './restriction.dto';
import { RestrictionService } from './restriction.service';

@Controller('api/v1/admin/wallets/restrictions')
@ApiTags('Wallets (staff)')
export class RestrictionController {
  constructor(private readonly restrictions: RestrictionService) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('List restrictions, with their reasons', { answers: { 200: RestrictionPageDto } })
  list(@Query() query: RestrictionsQuery): Promise<RestrictionPageDto> {
    return this.restrictions.list(query);
  }

  @Post()
  @Authorize(Policy.Officer)
  @Operation('Block money in and out of a wallet, or of all wallets of a customer', {
    answers: { 201: RestrictionDto },
    errors: [NotFound, WalletClosed],
  })
  async restrict(
    @CurrentUser() caller: Caller,
    @Body() input: RestrictDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RestrictionDto> {
    const restriction = await this.restrictions.restrict(caller, input);
    reply.header('location', `/api/v1/admin/wallets/restrictions/${restriction.id}`);
    return restriction;
  }

  @Get(':id')
  @Authorize(Policy.Support)
  @Operation('Read a restriction', { answers: { 200: RestrictionDto } })
  get(@Param() { id }: IdParam): Promise<RestrictionDto> {
    return this.restrictions.get(id);
  }

  @Post(':id/lift')
  @Authorize(Policy.Officer)
  @Operation('Lift one restriction', {
    answers: { 200: RestrictionDto },
    errors: [OwnAccount, SecondOfficerNeeded],
  })
  lift(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
  ): Promise<RestrictionDto> {
    return this.restrictions.lift(caller, id, reason);
  }
}
