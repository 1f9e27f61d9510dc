import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import {
  AllowanceDto,
  BankingContract,
  type BankNews,
  BankOrdersDto,
  CurrencyDto,
  type FiledPayout,
  type OrderResult,
  PayoutClaimDto,
  PositionsDto,
} from '@app/contracts';
import { IdParam, Polled } from '@app/platform';
import { Authorize, Policy } from '@app/security';

@Controller('api/v1/internal/transactions/banking')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['bank-client'] })
export class BankingController {
  constructor(private readonly banking: BankingContract) {}

  @Post('news')
  @Polled()
  @HttpCode(200)
  news(): Promise<BankNews> {
    return this.banking.news();
  }

  @Post('forget')
  @Polled()
  @HttpCode(204)
  forget(@Body() { positions }: PositionsDto): Promise<void> {
    return this.banking.forget(positions);
  }

  @Post('orders')
  @HttpCode(200)
  carryOut(@Body() { orders, onBehalfOf }: BankOrdersDto): Promise<OrderResult[]> {
    return this.banking.carryOut(orders, onBehalfOf);
  }

  @Post('second-approval')
  @HttpCode(200)
  secondApproval(): Promise<{ isOn: boolean }> {
    return this.banking.secondApproval();
  }

  @Post('allowances')
  @HttpCode(200)
  allow(@Body() allowance: AllowanceDto): Promise<{ fits: boolean }> {
    return this.banking.allow(allowance);
  }

  @Post('claims')
  @HttpCode(200)
  claimPayouts(@Body() { fileId, onBehalfOf }: PayoutClaimDto): Promise<FiledPayout[]> {
    return this.banking.claimPayouts(fileId, onBehalfOf);
  }

  @Post('hand-overs')
  @HttpCode(200)
  handOver(@Body() { id }: IdParam): Promise<string[]> {
    return this.banking.handOver(id);
  }

  @Post('suspense-debits')
  @HttpCode(200)
  suspenseDebits(@Body() { currency }: CurrencyDto): Promise<{ totalMinor: string }> {
    return this.banking.suspenseDebits(currency);
  }
}
