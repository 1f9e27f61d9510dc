import { type ExecutionContext, Injectable } from '@nestjs/common';
import type { ConfigService } from '@nestjs/config';
import {
  normalizeIp,
  ThrottlerGuard,
  type ThrottlerLimitDetail,
  type ThrottlerModuleOptions,
} from '@nestjs/throttler';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { exchangeOf, RateLimited } from '@app/platform';
import type { Security } from '@app/security';
import type { GatewaySettings } from '../gateway.settings';
import { limitOf, pathOf } from '../routing/route.table';
import { RateLimitStorage, WINDOW_MS } from './rate-limit.storage';

const IPV6_PREFIX_BITS = 64;
const GENERAL = 'default';
const AUTH = 'auth';

const keyOf = (throttler: string, tracker: string): string => `${throttler}:${tracker}`;

function limitOfRequest(context: ExecutionContext): ReturnType<typeof limitOf> {
  const { method, url } = context.getArgByIndex<FastifyRequest>(0);
  return limitOf(method, pathOf(url));
}

/** One count per address over all routes, and one over those that take a password. */
export function rateLimitOptions(
  config: ConfigService<GatewaySettings, true>,
  security: Security,
): ThrottlerModuleOptions {
  const limits = (): GatewaySettings['RateLimit'] => config.get('RateLimit', { infer: true });
  return {
    storage: new RateLimitStorage(security),
    throttlers: [
      {
        name: GENERAL,
        ttl: WINDOW_MS,
        limit: () => limits().General,
        skipIf: (context) => limitOfRequest(context) === 'none',
      },
      {
        name: AUTH,
        ttl: WINDOW_MS,
        limit: () => limits().Auth,
        skipIf: (context) => limitOfRequest(context) !== 'auth',
      },
    ],
    getTracker: (request) =>
      normalizeIp(exchangeOf(request as FastifyRequest).address ?? 'unknown', IPV6_PREFIX_BITS),
    generateKey: (_, tracker, throttler) => keyOf(throttler, tracker),
  };
}

@Injectable()
export class RateLimitGuard extends ThrottlerGuard {
  protected override async throwThrottlingException(
    context: ExecutionContext,
    detail: ThrottlerLimitDetail,
  ): Promise<void> {
    const { key, tracker, timeToBlockExpire } = detail;
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    const isAuthLimit = key === keyOf(AUTH, tracker);
    // The general count came first, and had already taken this request.
    if (isAuthLimit) await (this.storageService as RateLimitStorage).refund(keyOf(GENERAL, tracker));
    reply.header('retry-after', timeToBlockExpire);
    throw new RateLimited();
  }
}
