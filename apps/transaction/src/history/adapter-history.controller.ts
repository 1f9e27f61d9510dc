import { Get, Param, Query } from '@nestjs/common';
import { IdParam, type Page, toPage } from '@app/platform';
import { type CommonView, toTransaction } from '../transaction.dto';
import { ForAdapters } from '../transaction.routes';
import { PaymentsQuery } from './history.dto';
import { HistoryService } from './history.service';

@ForAdapters()
export class AdapterHistoryController {
  constructor(private readonly history: HistoryService) {}

  @Get()
  async list(@Query() query: PaymentsQuery): Promise<Page<CommonView>> {
    return toPage(await this.history.listPayments(query), query, toTransaction);
  }

  @Get(':id')
  async get(@Param() { id }: IdParam): Promise<CommonView> {
    return toTransaction(await this.history.getPayment(id));
  }
}
