import { Injectable, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import { Database, describeFailure, keptFor, ModuleNeeds, type Statement } from '@app/platform';
import type { FraudTables } from '../fraud.tables';
import { RuleSet, type StoredRule } from './rule.set';

/** So a change made on another replica applies here within a second. */
const TRUSTED_FOR_MS = 500;

/** Rules are never deleted and every change adds one, so this sum moves with any of them. */
const REVISION: Statement<{ revision: bigint }> = {
  sql: 'select coalesce(sum(revision), 0) as revision from fraud.rules',
  parameters: [],
};

const ACTIVE: Statement<StoredRule> = {
  sql: 'select id, kind, action, parameters, revision, applies_to as "appliesTo" from fraud.rules where is_active order by id',
  parameters: [],
};

@Injectable()
export class ActiveRules implements OnApplicationBootstrap {
  private loaded?: { rules: RuleSet; revision?: bigint };
  /** Rejects when the rules cannot be read: old rules give no verdict, and nor do some of them. */
  current = keptFor(TRUSTED_FOR_MS, () => this.read());

  constructor(
    private readonly db: Database<FraudTables>,
    needs: ModuleNeeds,
  ) {
    needs.add('Rules', () => this.current().then(() => undefined));
  }

  /** Nothing may ask whether the module is ready before the first payment does. */
  onApplicationBootstrap(): void {
    this.current().catch((error: unknown) =>
      new Logger(ActiveRules.name).error(`No payment gets a verdict: ${describeFailure(error)}`),
    );
  }

  /** Makes a change on this replica apply at once. */
  invalidate(): void {
    this.current = keptFor(TRUSTED_FOR_MS, () => this.read());
  }

  private async read(): Promise<RuleSet> {
    const revision = (await this.db.batches.run(REVISION))[0]?.revision;
    if (!this.loaded || this.loaded.revision !== revision)
      this.loaded = { rules: new RuleSet(await this.db.batches.run(ACTIVE)), revision };
    return this.loaded.rules;
  }
}
