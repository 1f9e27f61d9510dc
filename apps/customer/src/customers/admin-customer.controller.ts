import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { IdParam, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import {
  BalanceNotZero,
  CustomerErased,
  CustomerNotClosed,
  CustomerRestricted,
  MoneyInSuspense,
} from '../customer.errors';
import { ClosingService } from './closing.service';
import {
  CloseCustomerDto,
  CustomerDto,
  CustomerPageDto,
  CustomersQuery,
  EraseCustomerDto,
} from './customer.dto';
import { CustomerService } from './customer.service';
import { ErasureService } from './erasure.service';
import { ReopeningService } from './reopening.service';

@Controller('api/v1/admin/customers')
@ApiTags('Customers (staff)')
@Authorize(Policy.Admin)
export class AdminCustomerController {
  constructor(
    private readonly customers: CustomerService,
    private readonly closing: ClosingService,
    private readonly reopening: ReopeningService,
    private readonly erasure: ErasureService,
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

  @Post(':id/reopen')
  @Operation('Reopen a closed customer, their wallets and their login', {
    answers: { 200: CustomerDto },
    errors: [CustomerErased, OwnAccount],
    description: 'It lifts no restriction.',
  })
  reopen(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
  ): Promise<CustomerDto> {
    return this.reopening.reopen(caller, id, reason);
  }

  @Post(':id/erase')
  @ApiBody({ type: EraseCustomerDto, required: false })
  @Operation("Erase a closed customer's names, email, phone and login, for good", {
    answers: { 200: CustomerDto },
    errors: [CustomerNotClosed, CustomerRestricted, MoneyInSuspense, OwnAccount],
  })
  erase(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: EraseCustomerDto,
  ): Promise<CustomerDto> {
    return this.erasure.erase(caller, id, reason);
  }
}
