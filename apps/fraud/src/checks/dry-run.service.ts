import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { CustomerContract, type Judgement } from '@app/contracts';
import { Database, NotFound } from '@app/platform';
import type { FraudTables } from '../fraud.tables';
import { ActiveRules } from '../rules/active-rules.cache';
import { orChanged } from './check.service';
import { readWindows } from './check.statements';
import type { DryRunDto } from './dry-run.dto';
import { OutsideAsker } from './outside.asker';
import { activities, sentBy } from './sender.activity';

@Injectable()
export class DryRunService {
  constructor(
    private readonly db: Database<FraudTables>,
    private readonly active: ActiveRules,
    private readonly customers: CustomerContract,
    private readonly asker: OutsideAsker,
  ) {}

  /** The verdict that a transfer would get. Nothing is recorded. */
  async judge(asked: DryRunDto): Promise<Judgement> {
    const { customerNumber, amountMinor, currency, ipAddress, at, type = 'Transfer' } = asked;
    const [customer] = await this.customers.find([{ customerNumber }]);
    if (!customer) throw new NotFound({ detail: 'No customer has this number.' });
    const other = {
      customerNumber: asked.receiverCustomerNumber ?? null,
      name: asked.name,
      account: asked.account,
      firstPaidAtMs: null,
    };
    const payment = {
      id: NIL,
      type,
      customer,
      other,
      amountMinor,
      currency,
      ipAddress: ipAddress ?? null,
      atMs: at?.getTime() ?? Date.now(),
    };
    const rules = await this.active.current();
    const answers = await this.asker.answersOn(payment, rules);
    const windows = await this.db.batches.run(readWindows([payment], rules, at?.getTime()));
    return orChanged(rules.judge(payment, sentBy(payment, activities(windows)), answers));
  }
}
