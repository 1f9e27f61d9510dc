import { Get, Param, Query } from '@nestjs/common';
import { IdParam, type Page, toPage } from '@app/platform';
import { TransactionFinder } from '../../engine/transaction.finder';
import { ForAdapters } from '../../engine/transaction.routes';
import { type CommonView, toTransaction } from '../../engine/views/transaction.dto';
import { PaymentsQuery } from './history.dto';
import { HistoryService } from './history.service';

@ForAdapters()
export class AdapterHistoryController {
  constructor(
    private readonly history: HistoryService,
    private readonly transactions: TransactionFinder,
  ) {}

  @Get()
  async list(@Query() query: PaymentsQuery): Promise<Page<CommonView>> {
    return toPage(await this.history.listPayments(query), query, toTransaction);
  }

  @Get(':id')
  async get(@Param() { id }: IdParam): Promise<CommonView> {
    return toTransaction(await this.transactions.getPayment(id));
  }
}
