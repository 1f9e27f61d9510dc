import ipaddr from 'ipaddr.js';
import { type AddressRange, canonicalAddress, isInRanges } from '@app/platform';

export interface TargetPolicy {
  isProduction: boolean;
  allowed: readonly AddressRange[];
}

/** The rest of IPv6 is unassigned, or carries an IPv4 address that a router would unpack. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
/** It looks public, and is the host's own agent on Azure. */
const CLOUD_AGENT = '168.63.129.16';

export function mayConnectTo(spelling: string, allowed: TargetPolicy['allowed']): boolean {
  const address = canonicalAddress(spelling);
  if (address === undefined) return false;
  if (isInRanges(address, allowed)) return true;
  const parsed = ipaddr.parse(address);
  return (
    parsed.range() === 'unicast' &&
    address !== CLOUD_AGENT &&
    (parsed.kind() === 'ipv4' || parsed.match(GLOBAL_IPV6))
  );
}

/**
 * What is wrong with a target, as the rest of a sentence. It looks no name up, since the answer may be another when
 * connecting. `URL` has already brought decimal, octal, hexadecimal and short addresses to their usual spelling.
 */
export function targetFault(url: URL, { isProduction, allowed }: TargetPolicy): string | undefined {
  if (isProduction && url.protocol !== 'https:') return 'must be an https:// URL in production';
  if (url.protocol !== 'https:' && url.protocol !== 'http:') return 'must be an https:// or http:// URL';
  if (url.username || url.password)
    return 'must have no user name or password: the signature shows who is calling';
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const addresses = /(?:^|\.)localhost\.*$/.test(host)
    ? ['127.0.0.1', '::1']
    : canonicalAddress(host) && [host];
  if (!addresses || addresses.some((address) => mayConnectTo(address, allowed))) return undefined;
  return 'is not a public address, and Webhooks__AllowedNetworks does not list it';
}
