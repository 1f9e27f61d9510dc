import { once } from 'node:events';
import { Injectable } from '@nestjs/common';
import { CustomerContract, type Payment } from '@app/contracts';
import { Batcher, Unavailable } from '@app/platform';
import { messageOf } from '@app/security';
import type { AskingCondition, NamedPayment } from '../kinds/kind.definition';
import { type Answers, type ReadyRule, RuleSet, yesOrNo } from '../rules/rule.set';

const ANSWER_WITHIN_MS = 3_000;
/** For each rule, so that one service which hangs takes nothing from the others. */
const MOST_UNDER_WAY = 200;

/** Has rules ask their outside services. It holds no lock and no connection meanwhile. */
@Injectable()
export class OutsideAsker {
  private readonly names: Batcher<string, string | null>;
  private readonly underWay = new Map<string | null, number>();

  constructor(customers: CustomerContract) {
    this.names = new Batcher('find name', (numbers) =>
      customers.fullNamesOf(numbers.map((customerNumber) => ({ customerNumber }))),
    );
  }

  async answersOn(payment: Payment, rules: RuleSet): Promise<Answers> {
    const asking = rules.askingAbout(payment);
    if (asking.length === 0) return new Map();
    const { customer, other } = payment;
    const [name, otherName] = await Promise.all([
      this.names.submit(customer.customerNumber),
      other.customerNumber === null ? other.name : this.names.submit(other.customerNumber),
    ]);
    const named = { ...payment, customer: { ...customer, name }, other: { ...other, name: otherName } };
    return new Map(
      await Promise.all(asking.map(async (rule) => [rule.key, await this.ask(rule, named)] as const)),
    );
  }

  private async ask(
    { condition, judgement: { ruleId } }: ReadyRule<AskingCondition>,
    payment: NamedPayment,
  ): Promise<boolean> {
    const count = (change: number): unknown =>
      this.underWay.set(ruleId, (this.underWay.get(ruleId) ?? 0) + change);
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), ANSWER_WITHIN_MS);
    count(1);
    try {
      if ((this.underWay.get(ruleId) ?? 0) > MOST_UNDER_WAY) throw new Error('too many payments wait for it');
      // A rule may not heed its signal.
      const timeOut = async (): Promise<never> =>
        once(patience.signal, 'abort').then(() => Promise.reject(new Error('it took too long')));
      return yesOrNo(await Promise.race([condition.asks(payment, patience.signal), timeOut()]));
    } catch (error) {
      throw new Unavailable({ cause: `fraud rule ${ruleId} got no answer: ${messageOf(error)}` });
    } finally {
      clearTimeout(timer);
      count(-1);
    }
  }
}
