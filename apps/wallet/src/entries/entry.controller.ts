import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AcceptedFormat, exportOperations, type Format, IdParam, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { EntriesQuery, EntryPageDto, STATEMENT_LAYOUT, StatementQuery } from './entry.dto';
import { EntryService } from './entry.service';

const { list: entriesOrStatement, file } = exportOperations(EntryPageDto, STATEMENT_LAYOUT);
const statement = {
  ...file,
  description: 'All entries between `from` and `to`, newest first, as a CSV file or a workbook.',
};

@Controller('api/v1')
export class EntryController {
  constructor(private readonly entries: EntryService) {}

  @Get('wallets/:id/entries')
  @ApiTags('Wallets')
  @Authorize(Policy.Customer)
  @Operation("List your wallet's entries", entriesOrStatement)
  listOwn(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Query() query: EntriesQuery,
    @AcceptedFormat() accepted: Format,
  ): Promise<EntryPageDto | StreamableFile> {
    return this.entries.list(caller, id, query, accepted);
  }

  @Get('wallets/:id/statement')
  @ApiTags('Wallets')
  @Authorize(Policy.Customer)
  @Operation("Download your wallet's statement", statement)
  ownStatement(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Query() query: StatementQuery,
  ): Promise<StreamableFile> {
    return this.entries.statement(caller, id, query);
  }

  @Get('admin/wallets/:id/entries')
  @ApiTags('Wallets (staff)')
  @Authorize(Policy.Support)
  @Operation("List any wallet's entries", entriesOrStatement)
  listAny(
    @Param() { id }: IdParam,
    @Query() query: EntriesQuery,
    @AcceptedFormat() accepted: Format,
  ): Promise<EntryPageDto | StreamableFile> {
    return this.entries.list('any', id, query, accepted);
  }

  @Get('admin/wallets/:id/statement')
  @ApiTags('Wallets (staff)')
  @Authorize(Policy.Support)
  @Operation("Download any wallet's statement", statement)
  anyStatement(@Param() { id }: IdParam, @Query() query: StatementQuery): Promise<StreamableFile> {
    return this.entries.statement('any', id, query);
  }
}
