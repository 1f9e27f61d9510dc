import { Body, Controller, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { CustomerKeysDto, type CustomerSummary } from '@app/contracts';
import { Authorize, Policy } from '@app/security';
import { type CustomerDto, IdentityParam } from './customers/customer.dto';
import { CustomerService } from './customers/customer.service';

@Controller('api/v1/internal/customers')
@ApiExcludeController()
export class InternalCustomerController {
  constructor(private readonly customers: CustomerService) {}

  @Get('by-identity/:identityId')
  @Authorize(Policy.ServiceToService)
  byIdentity(@Param() { identityId }: IdentityParam): Promise<CustomerDto> {
    return this.customers.byIdentity(identityId);
  }

  @Post('lookups')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['transaction-client', 'fraud-client', 'events-client', 'bank-client'] })
  find(@Body() { items }: CustomerKeysDto): Promise<(CustomerSummary | null)[]> {
    return this.customers.find(items);
  }

  @Post('full-names')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['bank-client'] })
  fullNamesOf(@Body() { items }: CustomerKeysDto): Promise<(string | null)[]> {
    return this.customers.fullNamesOf(items);
  }
}
