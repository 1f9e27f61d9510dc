import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, NotFound, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CurrenciesDto, OpenWalletDto, OwnWalletsQuery, WalletDto, WalletPageDto } from './wallet.dto';
import { CustomerClosed, WalletExists } from './wallet.errors';
import { WalletService } from './wallet.service';

@Controller('api/v1/wallets')
@ApiTags('Wallets')
@Authorize(Policy.Customer)
export class WalletController {
  constructor(private readonly wallets: WalletService) {}

  @Get()
  @Operation('List your wallets', { answers: { 200: WalletPageDto } })
  list(@CurrentUser() caller: Caller, @Query() query: OwnWalletsQuery): Promise<WalletPageDto> {
    return this.wallets.list(caller, query);
  }

  @Post()
  @Operation('Open a wallet in another currency', {
    answers: { 201: WalletDto },
    errors: [WalletExists, CustomerClosed, NotFound],
  })
  async open(
    @CurrentUser() caller: Caller,
    @Body() { currency }: OpenWalletDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<WalletDto> {
    const wallet = await this.wallets.open(caller, currency);
    reply.header('location', `/api/v1/wallets/${wallet.id}`);
    return wallet;
  }

  @Get('currencies')
  @Operation('List the currencies in which a wallet can be opened', { answers: { 200: CurrenciesDto } })
  currencies(): CurrenciesDto {
    return { items: this.wallets.offeredCurrencies() };
  }

  @Get(':id')
  @Operation('Read one of your wallets', { answers: { 200: WalletDto } })
  get(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<WalletDto> {
    return this.wallets.get(caller, id);
  }
}
