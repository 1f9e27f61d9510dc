import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { IdParam, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { EntriesQuery, EntryPageDto } from './entry.dto';
import { EntryService } from './entry.service';

const entriesOrStatement = {
  answers: { 200: EntryPageDto },
  alsoAs: 'text/csv',
  description: 'With `format=csv`, the whole statement between `from` and `to`, as a file.',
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
  ): Promise<EntryPageDto | StreamableFile> {
    return this.entries.list(caller, id, query);
  }

  @Get('admin/wallets/:id/entries')
  @ApiTags('Wallets (staff)')
  @Authorize(Policy.Support)
  @Operation("List any wallet's entries", entriesOrStatement)
  listAny(@Param() { id }: IdParam, @Query() query: EntriesQuery): Promise<EntryPageDto | StreamableFile> {
    return this.entries.list('any', id, query);
  }
}
