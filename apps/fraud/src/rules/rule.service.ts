import { Injectable } from '@nestjs/common';
import { CHECKED_TYPES, SENT_TYPES } from '@app/contracts';
import {
  AuditTrail,
  Database,
  invalidField,
  newestFirst,
  newIdentity,
  orNotFound,
  parseInput,
  refuseIfChanged,
  toPage,
} from '@app/platform';
import type { FraudTables, RuleRow } from '../fraud.tables';
import { kindOf, sentenceOf } from '../kinds/kind.list';
import { ActiveRules } from './active-rules.cache';
import {
  type NewRuleDto,
  type RuleChangeDto,
  type RuleDto,
  type RulePageDto,
  RulePreviewDto,
  type RulesQuery,
  toRule,
} from './rule.dto';

type RuleContent = Pick<RuleRow, 'kind' | 'action' | 'isActive' | 'appliesTo' | 'description' | 'parameters'>;

@Injectable()
export class RuleService {
  constructor(
    private readonly db: Database<FraudTables>,
    private readonly audit: AuditTrail,
    private readonly active: ActiveRules,
  ) {}

  async get(id: string): Promise<RuleDto> {
    return toRule(
      orNotFound(await this.db.selectFrom('fraud.rules').selectAll().where('id', '=', id).executeTakeFirst()),
    );
  }

  async list(query: RulesQuery): Promise<RulePageDto> {
    let select = this.db.selectFrom('fraud.rules').selectAll();
    if (query.kind) select = select.where('kind', '=', query.kind);
    if (query.isActive) select = select.where('isActive', '=', query.isActive === 'true');
    return toPage(await newestFirst(select, query).execute(), query, toRule);
  }

  preview(input: NewRuleDto): RulePreviewDto {
    return { sentence: sentenceOf(contentOf(input)) };
  }

  async create(input: NewRuleDto): Promise<RuleDto> {
    const { reason } = input;
    const values = { ...newIdentity(), ...contentOf(input) };
    const created = await this.db.atomically(async (db) => {
      const after = toRule(
        await db.insertInto('fraud.rules').values(values).returningAll().executeTakeFirstOrThrow(),
      );
      await this.audit.record(db, { action: 'rule.create', subjectId: after.id, after, reason });
      return after;
    });
    this.active.invalidate();
    return created;
  }

  async change(id: string, { reason, version, ...change }: RuleChangeDto): Promise<RuleDto> {
    const result = await this.db.atomically(async (db) => {
      const rules = db.selectFrom('fraud.rules').selectAll().forUpdate();
      const row = orNotFound(await rules.where('id', '=', id).executeTakeFirst());
      refuseIfChanged(version, row.revision);
      const values = { ...changed(row, change), revision: row.revision + 1 };
      await db.updateTable('fraud.rules').set(values).where('id', '=', id).execute();
      const after = toRule({ ...row, ...values });
      await this.audit.record(db, {
        action: 'rule.change',
        subjectId: id,
        before: toRule(row),
        after,
        reason,
      });
      return after;
    });
    this.active.invalidate();
    return result;
  }
}

function contentOf(input: NewRuleDto): RuleContent {
  const terms = Object.fromEntries(Object.entries(input).filter(([name]) => name !== 'reason'));
  const blank = { kind: input.kind, isActive: true, description: null, parameters: {} };
  return changed({ ...blank, action: 'Decline', appliesTo: [...SENT_TYPES] }, terms);
}

/** The changed rule is checked as a whole: a new currency must suit the old amount, for one. */
function changed(
  rule: RuleContent | RuleRow,
  change: Omit<RuleChangeDto, 'reason' | 'version'>,
): RuleContent {
  const {
    kind = rule.kind,
    action = rule.action,
    isActive = rule.isActive,
    description = rule.description,
    appliesTo: named = rule.appliesTo,
    ...fields
  } = change;
  const appliesTo = CHECKED_TYPES.filter((type) => named.includes(type));
  if (kind !== rule.kind)
    throw invalidField('kind', 'unchangeable', 'cannot change: deactivate this rule and create another');
  // Even a rule that cannot be read can be switched off.
  if (!isActive && 'id' in rule && Object.keys(fields).length === 0)
    return { kind, action, isActive, appliesTo, description, parameters: rule.parameters };
  const { schema, onlyFor } = kindOf(kind) ?? {};
  if (onlyFor && !appliesTo.includes(onlyFor))
    throw invalidField('appliesTo', 'invalid', `must have ${onlyFor}, or this kind could never fire`);
  if (!schema)
    throw invalidField(
      'kind',
      'unknown_kind',
      'is unknown to this version, which can only deactivate the rule',
    );
  // Through JSON, which spells a parsed time as text again.
  const typed = JSON.parse(JSON.stringify({ ...rule.parameters, ...fields })) as unknown;
  return { kind, action, isActive, appliesTo, description, parameters: parseInput(schema, typed) };
}
