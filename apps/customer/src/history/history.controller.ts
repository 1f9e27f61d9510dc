import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { IdParam, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { EarlierDetailsPageDto, EarlierDetailsQuery } from './history.dto';
import { CustomerHistory } from './history.service';

@Controller('api/v1/admin/customers/:id/history')
@ApiTags('Customers (staff)')
@Authorize(Policy.Support)
export class CustomerHistoryController {
  constructor(private readonly history: CustomerHistory) {}

  @Get()
  @Operation("List a customer's earlier names, emails, phones and KYC statuses", {
    answers: { 200: EarlierDetailsPageDto },
  })
  list(@Param() { id }: IdParam, @Query() query: EarlierDetailsQuery): Promise<EarlierDetailsPageDto> {
    return this.history.list(id, query);
  }
}
