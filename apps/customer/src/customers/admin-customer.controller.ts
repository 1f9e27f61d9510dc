import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { IdParam, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { BalanceNotZero } from '../customer.errors';
import { ClosingService } from './closing.service';
import { CloseCustomerDto, CustomerDto, CustomerPageDto, CustomersQuery } from './customer.dto';
import { CustomerService } from './customer.service';

@Controller('api/v1/admin/customers')
@ApiTags('Customers (staff)')
@Authorize(Policy.Admin)
export class AdminCustomerController {
  constructor(
    private readonly customers: CustomerService,
    private readonly closing: ClosingService,
  ) {}

  @Get()
  @Operation('List customers', { answers: { 200: CustomerPageDto } })
  list(@Query() query: CustomersQuery): Promise<CustomerPageDto> {
    return this.customers.list(query);
  }

  @Post(':id/close')
  @ApiBody({ type: CloseCustomerDto, required: false })
  @Operation('Close a customer, their empty wallets and their login', {
    answers: { 200: CustomerDto },
    errors: [BalanceNotZero],
  })
  close(@Param() { id }: IdParam, @Body() { reason }: CloseCustomerDto): Promise<CustomerDto> {
    return this.closing.close(id, reason);
  }
}
