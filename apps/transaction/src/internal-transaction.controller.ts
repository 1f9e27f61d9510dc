import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  CustomerNumberDto,
  inNameOf,
  LeaverDto,
  type OwnPage,
  TransactionContract,
  TransactionListDto,
} from '@app/contracts';
import { Authorize, Policy } from '@app/security';

@Controller('api/v1/internal/transactions/owners')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
export class InternalTransactionController {
  constructor(private readonly owners: TransactionContract) {}

  @Post('leave')
  @HttpCode(200)
  prepareToLeave(@Body() { onBehalfOf, ...leaver }: LeaverDto): Promise<{ hasOpenWork: boolean }> {
    return inNameOf(onBehalfOf, () => this.owners.prepareToLeave(leaver));
  }

  @Post('end-requests')
  @HttpCode(204)
  endRequestsOf(@Body() customer: CustomerNumberDto): Promise<void> {
    return this.owners.endRequestsOf(customer);
  }

  @Post('suspense')
  @HttpCode(200)
  suspenseOf(@Body() customer: CustomerNumberDto): Promise<{ hasMoney: boolean }> {
    return this.owners.suspenseOf(customer);
  }

  @Post('lists')
  @HttpCode(200)
  listOwn(@Body() query: TransactionListDto): Promise<OwnPage> {
    return this.owners.listOwn(query);
  }
}
