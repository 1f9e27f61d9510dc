import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database } from '@app/platform';
import type { FraudTables } from '../fraud.tables';
import { RuleSet } from './rule.set';

/** So a change made on another replica applies here within a second. */
const TRUSTED_FOR_MS = 500;

interface Loaded {
  rules: RuleSet;
  revision: bigint;
}

@Injectable()
export class ActiveRules {
  private loaded?: Loaded;
  private reading?: { result: Promise<Loaded>; startedAtMs: number };

  constructor(private readonly db: Database<FraudTables>) {}

  /** Rejects when the rules cannot be read: old rules give no verdict. */
  async current(): Promise<RuleSet> {
    if (!this.reading || Date.now() - this.reading.startedAtMs > TRUSTED_FOR_MS) {
      this.reading = { result: this.read(), startedAtMs: Date.now() };
    }
    return (await this.reading.result).rules;
  }

  /** Makes a change on this replica apply at once. */
  invalidate(): void {
    this.reading = undefined;
  }

  private async read(): Promise<Loaded> {
    const rules = this.db.selectFrom('fraud.rules');
    // Rules are never deleted and every change adds one, so this sum moves with any of them.
    const { revision } = await rules
      .select(sql<bigint>`coalesce(sum(revision), 0)`.as('revision'))
      .executeTakeFirstOrThrow();
    if (this.loaded?.revision === revision) return this.loaded;
    const rows = await rules.selectAll().where('isActive', '=', true).orderBy('id').execute();
    return (this.loaded = { rules: new RuleSet(rows), revision });
  }
}
