import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  FraudContract,
  type Judgement,
  type OrAlone,
  PaymentDto,
  PaymentsDto,
  TransactionIdsDto,
} from '@app/contracts';
import type { OrBusy } from '@app/platform';
import { Authorize, Policy } from '@app/security';

@Controller('api/v1/internal/frauds')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['transaction-client'] })
export class InternalFraudController {
  constructor(private readonly fraud: FraudContract) {}

  @Post('checks')
  @HttpCode(200)
  check(@Body() { items }: PaymentsDto): Promise<OrBusy<OrAlone>[]> {
    return this.fraud.check(items);
  }

  @Post('single-checks')
  @HttpCode(200)
  checkAlone(@Body() payment: PaymentDto): Promise<Judgement> {
    return this.fraud.checkAlone(payment);
  }

  @Post('failures')
  @HttpCode(200)
  markFailed(@Body() { items }: TransactionIdsDto): Promise<OrBusy<null>[]> {
    return this.fraud.markFailed(items);
  }
}
