import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  ClosingDto,
  fromTwoSided,
  OwnerDto,
  PostingCommandsDto,
  type PostingCommand,
  type PostingOutcome,
  servingBatches,
  TwoSidedCommandsDto,
  WalletContract,
  WalletKeyDto,
} from '@app/contracts';
import { IdParam, type OrBusy } from '@app/platform';
import { Authorize, currentContext, Policy, runInContext } from '@app/security';

@Controller('api/v1/internal/wallets')
@ApiExcludeController()
export class InternalWalletController {
  private readonly postings = servingBatches((commands: PostingCommand[]) => this.wallets.post(commands));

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
    const context = { requestId: id, ...currentContext(), ...onBehalfOf };
    return runInContext(context, () => this.wallets.closeAll(id, reason));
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
  postTwoSided(@Body() { items, retriesBusy }: TwoSidedCommandsDto): Promise<OrBusy<PostingOutcome>[]> {
    return this.postings({ items: items.map(fromTwoSided), retriesBusy });
  }

  @Post('postings/legs')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['transaction-client'] })
  post(@Body() batch: PostingCommandsDto): Promise<OrBusy<PostingOutcome>[]> {
    return this.postings(batch);
  }
}
