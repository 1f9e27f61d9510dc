import { Body, Controller, Delete, Get, Param, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ChangedMeanwhile, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { FeeParam, FeePricesDto, FeeRemovalQuery, FeeScheduleDto, FeeSchedulePageDto } from './fee.dto';
import { FeeService } from './fee.service';

@Controller('api/v1/admin/transactions/fees')
@ApiTags('Fees (staff)')
export class FeeController {
  constructor(private readonly fees: FeeService) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('List fee schedules', { answers: { 200: FeeSchedulePageDto } })
  list(): Promise<FeeSchedulePageDto> {
    return this.fees.list();
  }

  @Put(':type/:currency')
  @Authorize(Policy.Admin)
  @Operation("Set the fee of customers' transfers or withdrawals in a currency", {
    answers: { 200: FeeScheduleDto },
    errors: [ChangedMeanwhile],
  })
  set(@Param() key: FeeParam, @Body() prices: FeePricesDto): Promise<FeeScheduleDto> {
    return this.fees.set(key, prices);
  }

  @Delete(':type/:currency')
  @Authorize(Policy.Admin)
  @Operation('Remove a fee', { answers: { 204: null }, errors: [ChangedMeanwhile] })
  remove(@Param() key: FeeParam, @Query() { version }: FeeRemovalQuery): Promise<void> {
    return this.fees.remove(key, version);
  }
}
