import type { IncomingMessage } from 'node:http';
import { isIP, isIPv4 } from 'node:net';
import ipaddr from 'ipaddr.js';

/** An IPv4 address is kept as its IPv4-mapped IPv6 form, so that one comparison serves every spelling. */
export interface AddressRange {
  first: ipaddr.IPv6;
  prefixBits: number;
}

const IPV4_MAPPED_PREFIX_BITS = 96;

/** One spelling per address: `::ffff:1.2.3.4` is `1.2.3.4`, and IPv6 is compressed and in lower case. */
export function canonicalAddress(text: string): string | undefined {
  if (isIPv4(text)) return text;
  if (!isIP(text)) return undefined;
  const bare = text.replace(/%.*/, '');
  return ipaddr.isValid(bare) ? ipaddr.process(bare).toString() : undefined;
}

/** Reads an address, or a range in CIDR notation. */
export function parseRange(text: string): AddressRange | undefined {
  const [, given = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = canonicalAddress(given);
  if (!address) return undefined;
  const prefixBits = bits === undefined ? 128 : Number(bits) + (isIPv4(given) ? IPV4_MAPPED_PREFIX_BITS : 0);
  return prefixBits <= 128 ? { first: asIPv6(address), prefixBits } : undefined;
}

/** `address` must be canonical. */
export function isInRanges(address: string | null, ranges: readonly AddressRange[]): boolean {
  if (address === null || ranges.length === 0) return false;
  const parsed = asIPv6(address);
  return ranges.some(({ first, prefixBits }) => parsed.match(first, prefixBits));
}

/**
 * The nearest hop that is not a trusted proxy. `X-Forwarded-For` is read from its end, because only the
 * entries that trusted proxies appended are facts; `X-Real-IP` counts where it is absent.
 */
export function clientAddress(
  request: IncomingMessage,
  trusted: readonly AddressRange[],
): string | undefined {
  const peer = canonicalAddress(request.socket.remoteAddress ?? '');
  const forwarded = request.headers['x-forwarded-for'] ?? request.headers['x-real-ip'];
  if (!peer || !forwarded) return peer;
  let address: string = peer;
  for (const hop of String(forwarded).split(',').reverse()) {
    const next = isInRanges(address, trusted) ? canonicalAddress(withoutPort(hop.trim())) : undefined;
    if (!next) break;
    address = next;
  }
  return address;
}

function withoutPort(hop: string): string {
  return hop.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
}

function asIPv6(address: string): ipaddr.IPv6 {
  if (address.includes(':')) return ipaddr.IPv6.parse(address);
  const [a = 0, b = 0, c = 0, d = 0] = address.split('.').map(Number);
  return new ipaddr.IPv6([0, 0, 0, 0, 0, 0xffff, a * 256 + b, c * 256 + d]);
}
