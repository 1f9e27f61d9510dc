import { formatDateTime, formatMoney, isZero, type Schemas, statusWords } from '../../shared';

export type Rule = Schemas['Rule'];
export type RuleKind = Rule['kind'];

/** What decides whether a rule fires, and what then happens. */
export type Terms = Omit<Schemas['RuleCreation'], 'isActive' | 'reason'> & Pick<Rule, 'action' | 'appliesTo'>;

export const KINDS: Record<RuleKind, { name: string; about: string }> = {
  KycLevel: { name: 'KYC limit', about: 'Caps the amount for customers below a KYC status.' },
  AccountAge: { name: 'New account limit', about: 'Caps the amount for customers who joined recently.' },
  Velocity: { name: 'Velocity limit', about: 'Caps how often or how much a customer sends within a period.' },
  RiskyHour: { name: 'Risky hours', about: 'Stops everything at certain hours of the day.' },
  BlockedIp: { name: 'Blocked address', about: 'Stops everything from an IP address or a range.' },
};

export const KIND_OPTIONS = Object.entries(KINDS).map(([value, { name }]) => ({ value, label: name }));

/** A later release may have stored a kind that this one does not have. */
export function isKnown({ kind }: Rule): boolean {
  return kind in KINDS;
}

export function kindWords(rule: Rule): string {
  return isKnown(rule) ? KINDS[rule.kind].name : statusWords(rule.kind);
}

export const SECONDS_IN = { day: 86_400, hour: 3_600, minute: 60, second: 1 };
export type Unit = keyof typeof SECONDS_IN;

/** In the largest unit that leaves no remainder. */
export function periodOf(seconds: number): { count: number; unit: Unit } {
  const unit =
    (Object.keys(SECONDS_IN) as Unit[]).find((each) => seconds % SECONDS_IN[each] === 0) ?? 'second';
  return { count: seconds / SECONDS_IN[unit], unit };
}

export function clockOf(hour: number, minutes: '00' | '59'): string {
  return `${String(hour).padStart(2, '0')}:${minutes}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function conditionWords(terms: Terms): string {
  const { currency = '', maxAmount, maxCount, requiredKycStatus } = terms;
  const cap = maxAmount ? formatMoney(maxAmount, currency) : '';
  const above = maxAmount && !isZero(maxAmount) ? `above ${cap}` : `in ${currency}`;
  const below = requiredKycStatus ? ` whose KYC status is below “${statusWords(requiredKycStatus)}”` : '';
  switch (terms.kind) {
    case 'KycLevel':
      return `${above} by a customer${below}`;
    case 'AccountAge':
      return `${above} by a customer who joined less than ${counted(terms.minAccountAgeDays ?? 0, 'day')} ago`;
    case 'Velocity': {
      const { count, unit } = periodOf(terms.windowSeconds ?? 0);
      const caps = [typeof maxCount === 'number' && counted(maxCount, 'payment'), cap].filter(Boolean);
      return `in ${currency} that take a customer${below} past ${caps.join(' or ')} within ${counted(count, unit)}`;
    }
    case 'RiskyHour':
      return `from ${clockOf(terms.startHour ?? 0, '00')} to ${clockOf(terms.endHour ?? 0, '59')} (${terms.timeZone})`;
    case 'BlockedIp':
      return `from ${terms.ipAddress}${terms.expiresAt ? ` until ${formatDateTime(terms.expiresAt)}` : ''}`;
    default:
      return 'on terms that this release cannot read';
  }
}

/** "Transfers above $100.00 by a customer who joined less than 7 days ago are declined." */
export function ruleWords(terms: Terms): string {
  const types = terms.appliesTo.length > 1 ? 'Transfers and withdrawals' : `${terms.appliesTo.join()}s`;
  return `${types} ${conditionWords(terms)} are ${terms.action === 'Review' ? 'held for review' : 'declined'}.`;
}

export function stateOf({ isActive, expiresAt }: Rule): 'Active' | 'Inactive' | 'Expired' {
  if (!isActive) return 'Inactive';
  return expiresAt && Date.parse(expiresAt) <= Date.now() ? 'Expired' : 'Active';
}
