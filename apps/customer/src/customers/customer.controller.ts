import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { ChangedMeanwhile, IdParam, NotFound, Operation, OwnAccount } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { BalanceNotZero, CustomerClosed, CustomerRestricted, OpenWork } from '../customer.errors';
import { LoginChecker } from '../logins/login.checker';
import { Mailer } from '../mail/mailer';
import { ClosingService } from './closing.service';
import {
  CustomerDto,
  CustomerOptionsDto,
  CustomerPageDto,
  KycChangeDto,
  LeaveDto,
  LookupQuery,
  toCustomer,
} from './customer.dto';
import { CustomerService } from './customer.service';

const answers = { 200: CustomerDto };

@Controller('api/v1/customers')
export class CustomerController {
  constructor(
    private readonly customers: CustomerService,
    private readonly checker: LoginChecker,
    private readonly closing: ClosingService,
    private readonly mailer: Mailer,
  ) {}

  @Get('options')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @Operation('Read what this installation offers', { answers: { 200: CustomerOptionsDto } })
  options(): CustomerOptionsDto {
    return { sendsNotices: this.mailer.sendsNotices };
  }

  @Get('me')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @Operation('Read your own record', { answers, errors: [NotFound] })
  async me(@CurrentUser() caller: Caller): Promise<CustomerDto> {
    return toCustomer(await this.checker.recordOf(caller));
  }

  @Post('me/close')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @ApiBody({ type: LeaveDto, required: false })
  @Operation('Close your account, your empty wallets and your login', {
    answers,
    errors: [NotFound, BalanceNotZero, CustomerRestricted, OpenWork],
  })
  close(@CurrentUser() caller: Caller, @Body() input: LeaveDto): Promise<CustomerDto> {
    return this.closing.closeOwn(caller, input);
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
  @Operation('Look a customer up by exact email, number or id', { answers: { 200: CustomerPageDto } })
  lookUp(@Query() query: LookupQuery): Promise<CustomerPageDto> {
    return this.customers.list(query);
  }

  @Put(':id/kyc')
  @ApiTags('Customers (staff)')
  @Authorize(Policy.Officer)
  @Operation("Set a customer's KYC status", {
    answers,
    errors: [OwnAccount, CustomerClosed, ChangedMeanwhile],
  })
  changeKyc(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() change: KycChangeDto,
  ): Promise<CustomerDto> {
    return this.customers.changeKyc(caller, id, change);
  }
}
