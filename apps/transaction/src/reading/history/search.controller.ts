import { Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { AcceptedFormat, exportOperations, type Format, IdParam, Operation } from '@app/platform';
import { Policy } from '@app/security';
import { TransactionFinder } from '../../engine/transaction.finder';
import { ForStaff } from '../../engine/transaction.routes';
import {
  StaffTransactionDto,
  StaffTransactionPageDto,
  toStaffTransaction,
} from '../../engine/views/transaction.dto';
import { DownloadQuery } from './download.dto';
import { SearchQuery } from './history.dto';
import { EXPORT_LAYOUT, SearchService } from './search.service';

const { list, file } = exportOperations(StaffTransactionPageDto, EXPORT_LAYOUT);

@ForStaff(Policy.Support)
export class SearchController {
  constructor(
    private readonly transactions: TransactionFinder,
    private readonly searches: SearchService,
  ) {}

  @Get()
  @Operation('Search transactions', {
    id: 'AdminTransaction_search',
    ...list,
    description: 'With `status=InReview&order=oldest`, this is the review queue.',
  })
  search(
    @Query() query: SearchQuery,
    @AcceptedFormat() accepted: Format,
  ): Promise<StaffTransactionPageDto | StreamableFile> {
    return (query.format ?? accepted) === 'csv' ? this.searches.export(query) : this.searches.page(query);
  }

  @Get('export')
  @Operation('Download all transactions that a search finds', { id: 'AdminTransaction_export', ...file })
  export(@Query() query: DownloadQuery): Promise<StreamableFile> {
    return this.searches.export(query, query.format);
  }

  @Get(':id')
  @Operation('Read any transaction', { id: 'AdminTransaction_get', answers: { 200: StaffTransactionDto } })
  async get(@Param() { id }: IdParam): Promise<StaffTransactionDto> {
    return toStaffTransaction(await this.transactions.get(id));
  }
}
