import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AcceptedFormat, exportOperations, type Format, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { EntryPageDto, STATEMENT_LAYOUT } from '../entries/entry.dto';
import {
  AccountEntriesQuery,
  AccountParam,
  AccountStatementQuery,
  TrialBalanceDto,
  TrialBalanceQuery,
} from './account.dto';
import { AccountService } from './account.service';

const { list, file } = exportOperations(EntryPageDto, STATEMENT_LAYOUT);

@Controller('api/v1/admin/wallets/accounts')
@ApiTags('Wallets (staff)')
@Authorize(Policy.Support)
export class AccountController {
  constructor(private readonly accounts: AccountService) {}

  @Get()
  @Operation('Read the trial balance, now or at a moment', {
    answers: { 200: TrialBalanceDto },
    description:
      'Each currency sums to zero. `Settlement` is minus the money that should be at the bank. ' +
      '`Customers` is the sum of all wallets, or with `at` the other side of the system accounts.',
  })
  trialBalance(@Query() { at }: TrialBalanceQuery): Promise<TrialBalanceDto> {
    return this.accounts.trialBalance(at);
  }

  @Get(':name/entries')
  @Operation("List a system account's entries", list)
  list(
    @Param() { name }: AccountParam,
    @Query() query: AccountEntriesQuery,
    @AcceptedFormat() accepted: Format,
  ): Promise<EntryPageDto | StreamableFile> {
    return this.accounts.list(name, query, accepted);
  }

  @Get(':name/statement')
  @Operation("Download a system account's statement", file)
  statement(@Param() { name }: AccountParam, @Query() query: AccountStatementQuery): Promise<StreamableFile> {
    return this.accounts.statement(name, query);
  }
}
