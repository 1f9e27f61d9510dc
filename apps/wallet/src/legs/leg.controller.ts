import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { LegsDto, LegsQuery } from './leg.dto';
import { LegService } from './leg.service';

@Controller('api/v1/admin/wallets/legs')
@ApiTags('Wallets (staff)')
@Authorize(Policy.Support)
export class LegController {
  constructor(private readonly legs: LegService) {}

  @Get()
  @Operation("Read a transaction's legs in the ledger", {
    answers: { 200: LegsDto },
    description:
      'Only `Posted` legs have moved money. `Held` and `Committed` ones are still to be posted, ' +
      'and what was `Released` or `Refused` has none.',
  })
  list(@Query() { transactionId }: LegsQuery): Promise<LegsDto> {
    return this.legs.of(transactionId);
  }
}
