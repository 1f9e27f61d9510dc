import { Body, Controller, Get, Param, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { IdParam, NotFound, Operation, OwnAccount } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CustomerClosed } from '../customer.errors';
import { CustomerDto, CustomerPageDto, KycChangeDto, LookupQuery } from './customer.dto';
import { CustomerService } from './customer.service';

const answers = { 200: CustomerDto };

@Controller('api/v1/customers')
export class CustomerController {
  constructor(private readonly customers: CustomerService) {}

  @Get('me')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @Operation('Read your own record', { answers, errors: [NotFound] })
  me(@CurrentUser() caller: Caller): Promise<CustomerDto> {
    return this.customers.byIdentity(caller.id);
  }

  @Get(':id')
  @ApiTags('Customers')
  @Authorize()
  @Operation('Read your own record, or as staff any', { answers })
  get(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<CustomerDto> {
    return this.customers.get(caller, id);
  }

  @Get()
  @ApiTags('Customers (staff)')
  @Authorize(Policy.Support)
  @Operation('Look a customer up by exact email or number', { answers: { 200: CustomerPageDto } })
  lookUp(@Query() query: LookupQuery): Promise<CustomerPageDto> {
    return this.customers.list(query);
  }

  @Put(':id/kyc')
  @ApiTags('Customers (staff)')
  @Authorize(Policy.Officer)
  @Operation("Set a customer's KYC status", { answers, errors: [OwnAccount, CustomerClosed] })
  changeKyc(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() change: KycChangeDto,
  ): Promise<CustomerDto> {
    return this.customers.changeKyc(caller, id, change);
  }
}
