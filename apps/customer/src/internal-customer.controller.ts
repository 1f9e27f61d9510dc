import { Body, Controller, Get, HttpCode, Param, Post, Put } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { CustomerKeysDto, type CustomerSummary } from '@app/contracts';
import { clientsThatMay, IdParam, pluginClients } from '@app/platform';
import { AccessDenied, Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { type CustomerDto, IdentityParam, ProvenKycDto } from './customers/customer.dto';
import { CustomerService } from './customers/customer.service';

@Controller('api/v1/internal/customers')
@ApiExcludeController()
export class InternalCustomerController {
  constructor(private readonly customers: CustomerService) {}

  /** For any service, an operator's own too, except a plugin's module that has not asked for it. */
  @Get('by-identity/:identityId')
  @Authorize(Policy.ServiceToService)
  byIdentity(@CurrentUser() { name }: Caller, @Param() { identityId }: IdentityParam): Promise<CustomerDto> {
    if (pluginClients().includes(name) && !clientsThatMay('customers.read').includes(name))
      throw new AccessDenied('client_not_allowed', 'This needs the token of a service that may call it.');
    return this.customers.byIdentity(identityId);
  }

  @Get(':id')
  @Authorize(Policy.ServiceToService, {
    clients: ['kyc-client', ...clientsThatMay('customers.read', 'customers.kyc')],
  })
  byId(@Param() { id }: IdParam): Promise<CustomerDto> {
    return this.customers.byId(id);
  }

  @Put(':id/kyc')
  @Authorize(Policy.ServiceToService, { clients: ['kyc-client', ...clientsThatMay('customers.kyc')] })
  changeKyc(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() change: ProvenKycDto,
  ): Promise<CustomerDto> {
    return this.customers.changeKyc(caller, id, change);
  }

  @Post('lookups')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, {
    clients: ['transaction-client', 'fraud-client', 'events-client', 'bank-client'],
  })
  find(@Body() { items }: CustomerKeysDto): Promise<(CustomerSummary | null)[]> {
    return this.customers.find(items);
  }

  @Post('full-names')
  @HttpCode(200)
  @Authorize(Policy.ServiceToService, { clients: ['bank-client', 'fraud-client'] })
  fullNamesOf(@Body() { items }: CustomerKeysDto): Promise<(string | null)[]> {
    return this.customers.fullNamesOf(items);
  }
}
