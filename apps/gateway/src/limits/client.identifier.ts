import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { normalizeIp } from '@nestjs/throttler';
import type { FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import { exchangeOf, WINDOW_MS } from '@app/platform';
import { CallerRecognizer, SettingsStore } from '@app/security';
import { rateLimitsOf } from '../gateway.settings';

const IPV6_PREFIX_BITS = 64;
/** In a minute. Beyond it, an address's new tokens are not verified here, and so count against the address. */
const MAX_BAD_TOKENS_PER_ADDRESS = 100;
const MAX_ADDRESSES_WITH_BAD_TOKENS = 2_000;

/** Whom the limits hold a request against. */
export interface Client {
  /** For IPv6, its /64. */
  address: string;
  /** With a browser's session, or with `RateLimit__PerCaller` and a verified token. */
  callerId?: string;
}

@Injectable()
export class ClientIdentifier {
  /** Their hashes, by address. Each counts once, so a page that polls with an expired token costs its office little. */
  private readonly badTokens = new LRUCache<string, Set<string>>({
    max: MAX_ADDRESSES_WITH_BAD_TOKENS,
    ttl: WINDOW_MS,
  });

  constructor(
    private readonly callers: CallerRecognizer,
    private readonly settings: SettingsStore,
  ) {}

  clientOf(request: FastifyRequest): Client {
    const exchange = exchangeOf(request);
    const address = normalizeIp(exchange.address ?? 'unknown', IPV6_PREFIX_BITS);
    const header = request.headers.authorization;
    if (header && rateLimitsOf(this.settings).PerCaller)
      exchange.callerId ??= this.callers.recall(header) ?? this.verify(header, address);
    return { address, callerId: exchange.callerId };
  }

  private verify(header: string, address: string): string | undefined {
    const bad = this.badTokens.get(address);
    if (bad && bad.size >= MAX_BAD_TOKENS_PER_ADDRESS) return undefined;
    const hash = createHash('sha256').update(header).digest('base64');
    if (bad?.has(hash)) return undefined;
    const callerId = this.callers.verify(header);
    if (callerId !== undefined) return callerId;
    // Only the first is a `set`, since that starts the address's minute.
    if (bad) bad.add(hash);
    else this.badTokens.set(address, new Set([hash]));
    return undefined;
  }
}
