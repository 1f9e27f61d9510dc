import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { IdParam, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { WalletStatusService } from './wallet-status.service';
import { WalletDto, WalletPageDto, WalletsQuery } from './wallet.dto';
import { BalanceNotZero, WalletClosed } from './wallet.errors';
import { WalletService } from './wallet.service';

const answers = { 200: WalletDto };

@Controller('api/v1/admin/wallets')
@ApiTags('Wallets (staff)')
export class AdminWalletController {
  constructor(
    private readonly wallets: WalletService,
    private readonly status: WalletStatusService,
  ) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('Search wallets', { answers: { 200: WalletPageDto } })
  list(@Query() query: WalletsQuery): Promise<WalletPageDto> {
    return this.wallets.list('any', query);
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
    return this.status.change(caller, id, 'freeze', body.reason);
  }

  @Post(':id/unfreeze')
  @Authorize(Policy.Officer)
  @Operation('Lift a freeze', { answers, errors: [WalletClosed, OwnAccount] })
  unfreeze(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() body: ReasonDto,
  ): Promise<WalletDto> {
    return this.status.change(caller, id, 'unfreeze', body.reason);
  }

  @Post(':id/close')
  @Authorize(Policy.Officer)
  @Operation('Close an empty wallet for good', { answers, errors: [BalanceNotZero] })
  close(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() body: ReasonDto,
  ): Promise<WalletDto> {
    return this.status.change(caller, id, 'close', body.reason);
  }
}
