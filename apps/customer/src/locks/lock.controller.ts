import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { IdParam, NotFound, Operation, OwnAccount } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CustomerClosed, LoginNotManaged } from '../customer.errors';
import { SignOutDto } from '../customers/customer.dto';
import { PasswordAgeDto } from '../logins/login.dto';
import { LockService } from './lock.service';

const answers = { 204: null };

@Controller('api/v1')
export class LockController {
  constructor(private readonly locks: LockService) {}

  @Post('customers/me/lock')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @Operation('Lock your account, and end all your sessions', {
    answers,
    errors: [NotFound, CustomerClosed],
    description:
      'It restricts you until an officer lifts that. After a 503, it is finished without another request.',
  })
  lock(@CurrentUser() caller: Caller): Promise<void> {
    return this.locks.lock(caller);
  }

  @Post('customers/me/sign-out')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @Operation('End all your sessions, this one too', { answers, errors: [NotFound, LoginNotManaged] })
  signOutOwn(@CurrentUser() caller: Caller): Promise<void> {
    return this.locks.signOutOwn(caller);
  }

  @Get('admin/customers/:id/password')
  @ApiTags('Customers (staff)')
  @Authorize(Policy.Support)
  @Operation('Read when a customer last chose a password', { answers: { 200: PasswordAgeDto } })
  passwordAge(@Param() { id }: IdParam): Promise<PasswordAgeDto> {
    return this.locks.passwordAge(id);
  }

  @Post('admin/customers/:id/sign-out')
  @ApiTags('Customers (staff)')
  @Authorize(Policy.Officer)
  @ApiBody({ type: SignOutDto, required: false })
  @Operation("End all of a customer's sessions", { answers, errors: [OwnAccount, LoginNotManaged] })
  signOut(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: SignOutDto,
  ): Promise<void> {
    return this.locks.signOutOther(caller, id, reason);
  }
}
