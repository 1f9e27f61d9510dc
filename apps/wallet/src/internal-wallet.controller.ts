import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  type Books,
  BooksQueryDto,
  ClosingDto,
  CustomerIdsDto,
  inNameOf,
  type Leaving,
  NewRestrictionDto,
  OwnerDto,
  type OwnPage,
  PostingCommandsDto,
  type PostingOutcome,
  type Standing,
  WalletContract,
  WalletListDto,
} from '@app/contracts';
import { IdParam, type OrBusy } from '@app/platform';
import { Authorize, Policy } from '@app/security';

@Controller('api/v1/internal/wallets')
@ApiExcludeController()
export class InternalWalletController {
  constructor(private readonly wallets: WalletContract) {}

  @Post('owners')
  @HttpCode(204)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  open(@Body() owner: OwnerDto): Promise<void> {
    return this.wallets.open(owner);
  }

  @Post('owners/:id/discard')
  @HttpCode(204)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  discard(@Param() { id }: IdParam): Promise<void> {
    return this.wallets.discard(id);
  }

  @Post('owners/:id/close')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  closeAll(
    @Param() { id }: IdParam,
    @Body() { reason, onBehalfOf }: ClosingDto,
  ): Promise<{ closed: boolean }> {
    return inNameOf(onBehalfOf, () => this.wallets.closeAll(id, reason));
  }

  @Post('owners/:id/leave')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  leave(@Param() { id }: IdParam, @Body() { reason, onBehalfOf }: ClosingDto): Promise<Leaving> {
    return inNameOf(onBehalfOf, () => this.wallets.leave(id, reason));
  }

  @Post('owners/:id/restrict')
  @HttpCode(204)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  restrict(@Param() { id }: IdParam, @Body() { onBehalfOf, ...terms }: NewRestrictionDto): Promise<void> {
    return inNameOf(onBehalfOf, () => this.wallets.restrict(id, terms));
  }

  @Post('owners/:id/reopen')
  @HttpCode(204)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  reopenAll(@Param() { id }: IdParam, @Body() { reason, onBehalfOf }: ClosingDto): Promise<void> {
    return inNameOf(onBehalfOf, () => this.wallets.reopenAll(id, reason));
  }

  @Post('owners/standings')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client', 'transaction-client'] })
  standingOf(@Body() { items }: CustomerIdsDto): Promise<Standing[]> {
    return this.wallets.standingOf(items);
  }

  @Post('owners/lists')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  listOwn(@Body() query: WalletListDto): Promise<OwnPage> {
    return this.wallets.listOwn(query);
  }

  @Post('currencies')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['transaction-client'] })
  currencies(): Promise<string[]> {
    return this.wallets.currencies();
  }

  @Post('now')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['bank-client'] })
  now(): Promise<{ atMs: number }> {
    return this.wallets.now();
  }

  @Post('books')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['bank-client'] })
  booksAt(@Body() query: BooksQueryDto): Promise<Books> {
    return this.wallets.booksAt(query);
  }

  @Post('postings')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['transaction-client'] })
  post(@Body() { items }: PostingCommandsDto): Promise<OrBusy<PostingOutcome>[]> {
    return this.wallets.post(items);
  }
}
