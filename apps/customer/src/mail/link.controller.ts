import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Operation } from '@app/platform';
import { AllowAnonymous } from '@app/security';
import { MailNotConfigured } from '../customer.errors';
import { ACCEPTED, LinkAcceptedDto, LinkRequestDto } from './link.dto';
import { LinkWorker } from './link.worker';

const options = {
  answers: { 202: LinkAcceptedDto },
  errors: [MailNotConfigured],
  description: 'The answer is the same whether or not the email is known.',
};

@Controller('api/v1/auth')
@ApiTags('Auth')
@AllowAnonymous()
export class LinkController {
  constructor(private readonly links: LinkWorker) {}

  @Post('password-reset')
  @Operation('Mail a customer a link with which to choose a new password', options)
  passwordReset(@Body() { email }: LinkRequestDto): LinkAcceptedDto {
    this.links.ask('reset', email);
    return ACCEPTED;
  }

  @Post('verification-email')
  @Operation('Mail a link that verifies an email', options)
  verificationEmail(@Body() { email }: LinkRequestDto): LinkAcceptedDto {
    this.links.ask('verification', email);
    return ACCEPTED;
  }
}
