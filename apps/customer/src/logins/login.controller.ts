import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { NotFound, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CustomerClosed, LoginNotManaged, MailNotConfigured } from '../customer.errors';
import { SecondFactorPageDto, VerificationDto } from './login.dto';
import { LoginService } from './login.service';

@Controller('api/v1/customers/me')
@ApiTags('Customers')
export class LoginController {
  constructor(private readonly login: LoginService) {}

  @Get('second-factors')
  @Authorize(Policy.Customer)
  @Operation('List the second factors of your login', {
    answers: { 200: SecondFactorPageDto },
    errors: [LoginNotManaged],
  })
  secondFactors(@CurrentUser() caller: Caller): Promise<SecondFactorPageDto> {
    return this.login.secondFactors(caller);
  }

  @Post('verification-email')
  @Authorize(Policy.Customer)
  @Operation('Mail yourself a link that verifies your email', {
    answers: { 200: VerificationDto },
    errors: [NotFound, CustomerClosed, LoginNotManaged, MailNotConfigured],
    description:
      '`Sent` means that the mail server has taken it. `TooOften` follows three links within 15 minutes.',
  })
  verificationEmail(@CurrentUser() caller: Caller): Promise<VerificationDto> {
    return this.login.mailVerification(caller);
  }
}
