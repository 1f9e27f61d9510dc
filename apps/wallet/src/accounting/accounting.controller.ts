import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { fileOperation, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { BALANCES_LAYOUT, BalancesQuery, JOURNAL_LAYOUT, JournalQuery } from './accounting.dto';
import { BalancesService } from './balances.service';
import { JournalService } from './journal.service';

@Controller('api/v1/admin/wallets')
@ApiTags('Wallets (staff)')
@Authorize(Policy.Support)
export class AccountingController {
  constructor(
    private readonly balancesService: BalancesService,
    private readonly journalService: JournalService,
  ) {}

  @Get('balances')
  @Operation("Download every wallet's balance at a moment", {
    ...fileOperation(BALANCES_LAYOUT),
    description: "A currency's rows add up to `Customers` in the trial balance at the same moment.",
  })
  balances(@Query() query: BalancesQuery): Promise<StreamableFile> {
    return this.balancesService.file(query);
  }

  @Get('journal')
  @Operation('Download the debits and credits of each day', {
    ...fileOperation(JOURNAL_LAYOUT),
    description:
      'A row for each UTC day, currency, account and type. All wallets are the account `Customers`. ' +
      "A day's debits in a currency equal its credits.",
  })
  journal(@Query() query: JournalQuery): Promise<StreamableFile> {
    return this.journalService.file(query);
  }
}
