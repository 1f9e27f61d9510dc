import { Injectable } from '@nestjs/common';
import { Database, newestFirst, toPage } from '@app/platform';
import { customerWith } from '../customer.repository';
import { type CustomerTables, KEPT_FIELDS } from '../customer.tables';
import { EarlierDetailsPageDto, EarlierDetailsQuery } from './history.dto';

@Injectable()
export class CustomerHistory {
  constructor(private readonly db: Database<CustomerTables>) {}

  async list(id: string, query: EarlierDetailsQuery): Promise<EarlierDetailsPageDto> {
    await customerWith(this.db, { id });
    const select = this.db
      .selectFrom('customer.history')
      .select(['id', ...KEPT_FIELDS, 'changedFields', 'changedBy', 'createdAt'])
      .where('customerId', '=', id);
    const rows = await newestFirst(select, query).execute();
    return toPage(rows, query, ({ createdAt, ...rest }) => ({ ...rest, changedAt: createdAt.toISOString() }));
  }
}
