import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Operation } from '@app/platform';
import { AllowAnonymous } from '@app/security';
import { EmailTaken } from '../customer.errors';
import { CustomerDto } from '../customers/customer.dto';
import { RegistrationDto } from './registration.dto';
import { RegistrationService } from './registration.service';

@Controller('api/v1/customers')
@ApiTags('Customers')
@AllowAnonymous()
export class RegistrationController {
  constructor(private readonly registration: RegistrationService) {}

  @Post()
  @Operation('Register a customer, with a login and a wallet', {
    answers: { 201: CustomerDto },
    errors: [EmailTaken],
  })
  async register(
    @Body() input: RegistrationDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CustomerDto> {
    const customer = await this.registration.register(input);
    reply.header('location', `/api/v1/customers/${customer.id}`);
    return customer;
  }
}
