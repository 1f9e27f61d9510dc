import { amountOf, amountProblem, amountText } from '../../shared';
import { timeProblem } from '../kit';
import { periodOf, type Rule, type RuleKind, SECONDS_IN, type Terms, type Unit } from './rule.words';

/** A rule as it is typed. The names are the API's, but `windowSeconds` counts in `windowUnit`. */
export interface Draft extends Pick<Rule, 'kind' | 'action' | 'appliesTo'> {
  description: string;
  ipAddress: string;
  expiresAt: string;
  startHour: string;
  endHour: string;
  timeZone: string;
  minAccountAgeDays: string;
  requiredKycStatus: NonNullable<Rule['requiredKycStatus']> | '';
  windowSeconds: string;
  windowUnit: Unit;
  maxCount: string;
  maxAmount: string;
  currency: string;
}

export function draftOf(rule: Partial<Rule>): Draft {
  const { count, unit } = periodOf(rule.windowSeconds ?? SECONDS_IN.day);
  return {
    kind: rule.kind ?? 'KycLevel',
    action: rule.action ?? 'Review',
    appliesTo: rule.appliesTo ?? ['Transfer', 'Withdrawal'],
    description: rule.description ?? '',
    ipAddress: rule.ipAddress ?? '',
    expiresAt: rule.expiresAt ?? '',
    startHour: String(rule.startHour ?? 0),
    endHour: String(rule.endHour ?? 5),
    timeZone: rule.timeZone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone,
    minAccountAgeDays: String(rule.minAccountAgeDays ?? ''),
    requiredKycStatus: rule.requiredKycStatus ?? '',
    windowSeconds: String(count),
    windowUnit: unit,
    maxCount: String(rule.maxCount ?? ''),
    maxAmount: amountText(rule.maxAmount ?? ''),
    currency: rule.currency ?? '',
  };
}

type Problems = Partial<Record<keyof Draft, string | null>>;

function countProblem(typed: string, least: number): string | null {
  return /^\s*\d+\s*$/.test(typed) && Number(typed) >= least
    ? null
    : `Enter a whole number, ${least} or more.`;
}

function capProblems({ currency, maxAmount }: Draft): Problems {
  if (!currency) return { currency: 'Choose a currency.' };
  return { maxAmount: amountProblem(maxAmount, currency, { allowZero: true }) };
}

function capOf({ currency, maxAmount }: Draft): Partial<Terms> {
  return { currency, maxAmount: maxAmount.trim() ? amountOf(maxAmount, currency) : null };
}

/** For each kind: what is wrong with its own fields, and those fields as the API takes them. */
const FIELDS: Record<
  RuleKind,
  { problems: (draft: Draft) => Problems; terms: (draft: Draft) => Partial<Terms> }
> = {
  KycLevel: {
    problems: (draft) => ({
      ...capProblems(draft),
      requiredKycStatus: draft.requiredKycStatus ? null : 'Choose a status.',
    }),
    terms: (draft) => ({ ...capOf(draft), requiredKycStatus: draft.requiredKycStatus || null }),
  },
  AccountAge: {
    problems: (draft) => ({
      ...capProblems(draft),
      minAccountAgeDays: countProblem(draft.minAccountAgeDays, 1),
    }),
    terms: (draft) => ({ ...capOf(draft), minAccountAgeDays: Number(draft.minAccountAgeDays) }),
  },
  Velocity: {
    problems(draft) {
      const hasAmount = draft.maxAmount.trim() !== '';
      const noCount = hasAmount ? null : 'Enter a number of payments, a total, or both.';
      return {
        ...((hasAmount || !draft.currency) && capProblems(draft)),
        windowSeconds: countProblem(draft.windowSeconds, 1),
        maxCount: draft.maxCount.trim() ? countProblem(draft.maxCount, 0) : noCount,
      };
    },
    terms: (draft) => ({
      ...capOf(draft),
      windowSeconds: Number(draft.windowSeconds) * SECONDS_IN[draft.windowUnit],
      maxCount: draft.maxCount.trim() ? Number(draft.maxCount) : null,
      requiredKycStatus: draft.requiredKycStatus || null,
    }),
  },
  RiskyHour: {
    problems: () => ({}),
    terms: ({ startHour, endHour, timeZone }) => ({
      startHour: Number(startHour),
      endHour: Number(endHour),
      timeZone,
    }),
  },
  BlockedIp: {
    problems: ({ ipAddress, expiresAt }) => ({
      ipAddress: ipAddress.trim() ? null : 'Enter an address or a range.',
      expiresAt: timeProblem(expiresAt),
    }),
    terms: ({ ipAddress, expiresAt }) => ({ ipAddress: ipAddress.trim(), expiresAt: expiresAt || null }),
  },
};

export function problemsOf(draft: Draft): Problems {
  return {
    ...FIELDS[draft.kind].problems(draft),
    appliesTo: draft.appliesTo.length > 0 ? null : 'Choose at least one.',
  };
}

/** Of a draft that has no problems. */
export function termsOf(draft: Draft): Terms {
  const { kind, action, appliesTo, description } = draft;
  return { ...FIELDS[kind].terms(draft), kind, action, appliesTo, description: description.trim() || null };
}
