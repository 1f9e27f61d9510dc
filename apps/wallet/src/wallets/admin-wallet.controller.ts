import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, NotFound, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { RestrictionService } from '../restrictions/restriction.service';
import { WalletStatusService } from './wallet-status.service';
import { StaffOpenWalletDto, WalletDto, WalletPageDto, WalletsQuery } from './wallet.dto';
import { BalanceNotZero, CustomerClosed, WalletClosed, WalletExists } from './wallet.errors';
import { WalletService } from './wallet.service';

const answers = { 200: WalletDto };

@Controller('api/v1/admin/wallets')
@ApiTags('Wallets (staff)')
export class AdminWalletController {
  constructor(
    private readonly wallets: WalletService,
    private readonly status: WalletStatusService,
    private readonly restrictions: RestrictionService,
  ) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('Search wallets', { answers: { 200: WalletPageDto } })
  list(@Query() query: WalletsQuery): Promise<WalletPageDto> {
    return this.wallets.list('any', query);
  }

  @Post()
  @Authorize(Policy.Officer)
  @Operation('Open a wallet for a customer', {
    answers: { 201: WalletDto },
    errors: [NotFound, WalletExists, CustomerClosed, OwnAccount],
  })
  async open(
    @CurrentUser() caller: Caller,
    @Body() input: StaffOpenWalletDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<WalletDto> {
    const wallet = await this.wallets.openAsStaff(caller, input);
    reply.header('location', `/api/v1/admin/wallets/${wallet.id}`);
    return wallet;
  }

  @Get(':id')
  @Authorize(Policy.Support)
  @Operation('Read any wallet', { answers })
  get(@Param() { id }: IdParam): Promise<WalletDto> {
    return this.wallets.get('any', id);
  }

  @Post(':id/freeze')
  @Authorize(Policy.Officer)
  @Operation('Block money in and out of a wallet', { answers, errors: [WalletClosed] })
  freeze(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() body: ReasonDto,
  ): Promise<WalletDto> {
    return this.restrictions.freeze(caller, id, body.reason);
  }

  @Post(':id/unfreeze')
  @Authorize(Policy.Officer)
  @Operation('Lift all freezes of a wallet', {
    description: 'It stays `Frozen` while another restriction covers it.',
    answers,
    errors: [WalletClosed, OwnAccount],
  })
  unfreeze(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() body: ReasonDto,
  ): Promise<WalletDto> {
    return this.restrictions.unfreeze(caller, id, body.reason);
  }

  @Post(':id/close')
  @Authorize(Policy.Officer)
  @Operation('Close an empty wallet', { answers, errors: [BalanceNotZero] })
  close(@Param() { id }: IdParam, @Body() body: ReasonDto): Promise<WalletDto> {
    return this.status.close(id, body.reason);
  }

  @Post(':id/reopen')
  @Authorize(Policy.Officer)
  @Operation('Reopen a closed wallet', { answers, errors: [CustomerClosed, OwnAccount] })
  reopen(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() body: ReasonDto,
  ): Promise<WalletDto> {
    return this.status.reopen(caller, id, body.reason);
  }
}
