import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { CustomerNumberDto, type OwnPage, TransactionContract, TransactionListDto } from '@app/contracts';
import { Authorize, Policy } from '@app/security';

@Controller('api/v1/internal/transactions/owners')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
export class OwnerController {
  constructor(private readonly owners: TransactionContract) {}

  @Post('open-work')
  @HttpCode(200)
  openWorkOf(@Body() customer: CustomerNumberDto): Promise<{ hasOpenWork: boolean }> {
    return this.owners.openWorkOf(customer);
  }

  @Post('lists')
  @HttpCode(200)
  listOwn(@Body() query: TransactionListDto): Promise<OwnPage> {
    return this.owners.listOwn(query);
  }
}
