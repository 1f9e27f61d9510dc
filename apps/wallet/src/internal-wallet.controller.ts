import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  ClosingDto,
  type Leaving,
  NewRestrictionDto,
  OwnerDto,
  type OwnPage,
  PostingCommandsDto,
  type PostingOutcome,
  WalletContract,
  WalletKeyDto,
  WalletListDto,
} from '@app/contracts';
import { IdParam, type OrBusy } from '@app/platform';
import { Authorize, currentContext, Policy, runInContext } from '@app/security';

function inNameOf<Result>(person: ClosingDto['onBehalfOf'], work: () => Result): Result {
  return runInContext({ requestId: '', ...currentContext(), ...person }, work);
}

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

  @Post('owners/:id/restriction')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  restrictionOf(@Param() { id }: IdParam): Promise<{ isRestricted: boolean }> {
    return this.wallets.restrictionOf(id);
  }

  @Post('owners/lists')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  listOwn(@Body() query: WalletListDto): Promise<OwnPage> {
    return this.wallets.listOwn(query);
  }

  @Post('obstacles')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['transaction-client'] })
  obstacleOf(@Body() wallet: WalletKeyDto): ReturnType<WalletContract['obstacleOf']> {
    return this.wallets.obstacleOf(wallet);
  }

  @Post('postings')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['transaction-client'] })
  post(@Body() { items }: PostingCommandsDto): Promise<OrBusy<PostingOutcome>[]> {
    return this.wallets.post(items);
  }
}
