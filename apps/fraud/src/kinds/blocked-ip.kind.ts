import { field, isInRanges, parseRange } from '@app/platform';
import { defineRuleKind } from './kind.definition';
import { optional, ruleField } from './kind.fields';

const range = field.reading(
  (text) => parseRange(text) && text,
  'must be an IP address or a CIDR range',
  'not_an_ip_range',
);

export const blockedIp = defineRuleKind({
  name: 'BlockedIp',
  title: 'Blocked address',
  about: 'Stops everything from an IP address or a range.',
  fields: {
    ipAddress: ruleField('IP address or range', 'text', range),
    expiresAt: optional(ruleField('Ends (optional)', 'time', field.endTime)),
  },
  sentence: ({ ipAddress, expiresAt }) =>
    `from ${ipAddress}${expiresAt ? ` until ${expiresAt.slice(0, 16).replace('T', ' ')} UTC` : ''}`,
  condition({ ipAddress, expiresAt }) {
    const ranges = [parseRange(ipAddress) ?? []].flat();
    const endsAtMs = expiresAt === null ? Infinity : Date.parse(expiresAt);
    return { fires: (transfer) => transfer.atMs < endsAtMs && isInRanges(transfer.ipAddress, ranges) };
  },
});
