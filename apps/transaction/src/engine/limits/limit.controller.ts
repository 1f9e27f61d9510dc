import { Body, Controller, Delete, Get, Param, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ChangedMeanwhile, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { FeeRemovalQuery } from '../fees/fee.dto';
import { LimitDto, LimitPageDto, LimitParam, LimitTermsDto, OwnLimitPageDto } from './limit.dto';
import { LimitService } from './limit.service';

@Controller('api/v1')
@ApiTags('Limits')
export class LimitController {
  constructor(
    private readonly limits: LimitService,
    private readonly customers: CustomerFinder,
  ) {}

  @Get('transactions/limits')
  @Authorize(Policy.Customer)
  @Operation('List the most that you may hold, in the currencies that have a limit for you', {
    answers: { 200: OwnLimitPageDto },
  })
  async own(@CurrentUser() caller: Caller): Promise<OwnLimitPageDto> {
    const customer = await this.customers.byCaller(caller);
    return customer ? this.limits.listFor(customer.kycStatus) : { items: [], nextCursor: null };
  }

  @Get('admin/transactions/limits')
  @Authorize(Policy.Support)
  @Operation('List the limits on balances', { answers: { 200: LimitPageDto } })
  list(): Promise<LimitPageDto> {
    return this.limits.list();
  }

  @Put('admin/transactions/limits/:kycStatus/:currency')
  @Authorize(Policy.Admin)
  @Operation('Set the most that customers of a KYC status may hold', {
    description: 'It also holds for the statuses below that have no limit. A balance that is above it stays.',
    answers: { 200: LimitDto },
    errors: [ChangedMeanwhile],
  })
  async set(@Param() key: LimitParam, @Body() terms: LimitTermsDto): Promise<LimitDto> {
    return (await this.limits.change(key, terms)) as LimitDto;
  }

  @Delete('admin/transactions/limits/:kycStatus/:currency')
  @Authorize(Policy.Admin)
  @Operation('Remove a limit', { answers: { 204: null }, errors: [ChangedMeanwhile] })
  async remove(@Param() key: LimitParam, @Query() { version }: FeeRemovalQuery): Promise<void> {
    await this.limits.change(key, { version });
  }
}
