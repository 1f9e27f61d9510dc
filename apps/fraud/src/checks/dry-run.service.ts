import { Injectable } from '@nestjs/common';
import { CustomerContract, type Judgement } from '@app/contracts';
import { Database, NotFound } from '@app/platform';
import type { FraudTables } from '../fraud.tables';
import { ActiveRules } from '../rules/active-rules.cache';
import { readWindows } from './check.statements';
import type { DryRunDto } from './dry-run.dto';
import { activities, sentBy } from './sender.activity';

@Injectable()
export class DryRunService {
  constructor(
    private readonly db: Database<FraudTables>,
    private readonly active: ActiveRules,
    private readonly customers: CustomerContract,
  ) {}

  /** The verdict that a transfer would get. Nothing is recorded. */
  async judge(asked: DryRunDto): Promise<Judgement> {
    const { customerNumber, amountMinor, currency, ipAddress, at, type = 'Transfer' } = asked;
    const [sender] = await this.customers.find([{ customerNumber }]);
    if (!sender) throw new NotFound({ detail: 'No customer has this number.' });
    const atMs = at?.getTime() ?? Date.now();
    const transfer = { type, sender, amountMinor, currency, ipAddress: ipAddress ?? null, atMs };
    const rules = await this.active.current();
    const windows = await this.db.batches.run(readWindows([transfer], rules, at?.getTime()));
    return rules.judge(transfer, sentBy(transfer, activities(windows)));
  }
}
