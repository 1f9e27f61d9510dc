import { Get, Param, Query } from '@nestjs/common';
import { IdParam, Operation } from '@app/platform';
import { type Caller, CurrentUser } from '@app/security';
import { TransactionFinder } from '../../engine/transaction.finder';
import { ForCustomers } from '../../engine/transaction.routes';
import { CustomerView } from '../../engine/views/customer.view';
import { TransactionDto, TransactionPageDto } from '../../engine/views/transaction.dto';
import { HistoryQuery } from './history.dto';
import { HistoryService } from './history.service';

@ForCustomers()
export class HistoryController {
  constructor(
    private readonly history: HistoryService,
    private readonly transactions: TransactionFinder,
    private readonly view: CustomerView,
  ) {}

  @Get()
  @Operation('List what you sent and received', {
    id: 'Transaction_list',
    answers: { 200: TransactionPageDto },
  })
  list(@CurrentUser() caller: Caller, @Query() query: HistoryQuery): Promise<TransactionPageDto> {
    return this.history.listOwn(caller, query);
  }

  @Get(':id')
  @Operation('Read one of your transactions', { id: 'Transaction_get', answers: { 200: TransactionDto } })
  async get(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<TransactionDto> {
    return this.view.of(caller, await this.transactions.getOwn(caller, id));
  }
}
