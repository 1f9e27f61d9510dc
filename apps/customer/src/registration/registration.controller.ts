import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Operation } from '@app/platform';
import { AllowAnonymous, Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { EmailNotVerified, EmailTaken, LoginNotManaged } from '../customer.errors';
import { CustomerDto } from '../customers/customer.dto';
import { LinkingService } from './linking.service';
import { LinkingDto, RegistrationDto } from './registration.dto';
import { RegistrationService } from './registration.service';

@Controller('api/v1/customers')
@ApiTags('Customers')
export class RegistrationController {
  constructor(
    private readonly registration: RegistrationService,
    private readonly linking: LinkingService,
  ) {}

  @Post()
  @AllowAnonymous()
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

  @Post('me')
  @Authorize(Policy.Customer)
  @ApiBody({ type: LinkingDto, required: false })
  @Operation('Become a customer, with a login that Keycloak or another provider made', {
    answers: { 200: CustomerDto, 201: CustomerDto },
    errors: [EmailNotVerified, EmailTaken, LoginNotManaged],
    description:
      '201 has made the customer and their wallet. 200 is a customer already, and changes nothing.',
  })
  async link(
    @CurrentUser() caller: Caller,
    @Body() input: LinkingDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CustomerDto> {
    const { customer, isNew } = await this.linking.link(caller, input);
    if (isNew) reply.code(201).header('location', `/api/v1/customers/${customer.id}`);
    return customer;
  }
}
