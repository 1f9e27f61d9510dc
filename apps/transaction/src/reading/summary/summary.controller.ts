import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { MAX_DAYS, SummaryDto, SummaryQuery } from './summary.dto';
import { SummaryService } from './summary.service';

@Controller('api/v1/admin/transactions/summary')
@ApiTags('Transactions (staff)')
export class SummaryController {
  constructor(private readonly summaries: SummaryService) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('Count and add up transactions by day, type and status', {
    answers: { 200: SummaryDto },
    description:
      `For one currency, and at most ${MAX_DAYS} days. A completed transaction belongs to the UTC day of its ` +
      '`completedAt`, and any other to that of its `createdAt`. The oldest day is first, and what has no transaction is left out.',
  })
  read(@Query() query: SummaryQuery): Promise<SummaryDto> {
    return this.summaries.read(query);
  }
}
