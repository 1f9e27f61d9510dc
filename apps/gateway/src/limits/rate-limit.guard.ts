import { type ExecutionContext, Injectable } from '@nestjs/common';
import {
  normalizeIp,
  ThrottlerGuard,
  type ThrottlerLimitDetail,
  type ThrottlerModuleOptions,
  type ThrottlerOptions,
} from '@nestjs/throttler';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  exchangeOf,
  MAX_BODY_BYTES,
  RateLimited,
  RateLimitStorage,
  readBody,
  WINDOW_MS,
} from '@app/platform';
import type { Security } from '@app/security';
import type { GatewaySettings } from '../gateway.settings';
import { isPlain, isUnlimited, pathOf } from '../routing/route.table';
import { isTokenRequest, mayTryPassword } from './password-attempt.rules';

const IPV6_PREFIX_BITS = 64;
const GENERAL = 'default';
const AUTH = 'auth';

const keyOf = (throttler: string, tracker: string): string => `${throttler}:${tracker}`;
const generateKey = (_: ExecutionContext, tracker: string, throttler: string): string =>
  keyOf(throttler, tracker);
const getTracker = (request: object): string => clientOf(exchangeOf(request as FastifyRequest).address);

export function clientOf(address: string | undefined): string {
  return normalizeIp(address ?? 'unknown', IPV6_PREFIX_BITS);
}

/** One count per address over all routes, and one over those that take a password. */
export function rateLimitOptions(security: Security): ThrottlerModuleOptions {
  const limits = (): GatewaySettings['RateLimit'] =>
    (security.settings.current as object as GatewaySettings).RateLimit;
  return {
    storage: new RateLimitStorage(security),
    throttlers: [
      { name: GENERAL, ttl: WINDOW_MS, limit: () => limits().General },
      { name: AUTH, ttl: WINDOW_MS, limit: () => limits().Auth },
    ],
  };
}

@Injectable()
export class RateLimitGuard extends ThrottlerGuard {
  /** Limits go by path here, so the base class's search for each handler's decorators would be wasted. */
  override async canActivate(context: ExecutionContext): Promise<true> {
    const request = context.getArgByIndex<FastifyRequest>(0);
    const { method, url, headers } = request;
    const path = pathOf(url);
    if (isUnlimited(method, path)) return true;
    await this.count(context, GENERAL);
    // Only after the general count, so that a refused client has nothing read.
    if (isTokenRequest(method, url)) request.body = await readBody(request.raw, MAX_BODY_BYTES);
    const attempt = { method, path, contentType: headers['content-type'], body: request.body };
    if (mayTryPassword(attempt) && isPlain(path)) await this.count(context, AUTH);
    return true;
  }

  private count(context: ExecutionContext, name: string): Promise<boolean> {
    const throttler = this.throttlers.find((each) => each.name === name) as ThrottlerOptions;
    const limit = (throttler.limit as () => number)();
    const ttl = WINDOW_MS;
    return this.handleRequest({
      context,
      throttler,
      limit,
      ttl,
      blockDuration: ttl,
      getTracker,
      generateKey,
    });
  }

  /** The bare response, since a forwarded answer does not pass through Fastify's. */
  protected override getRequestResponse(context: ExecutionContext): { req: object; res: object } {
    return { req: context.getArgByIndex(0), res: context.getArgByIndex<FastifyReply>(1).raw };
  }

  protected override async throwThrottlingException(
    context: ExecutionContext,
    detail: ThrottlerLimitDetail,
  ): Promise<void> {
    const { key, tracker, timeToBlockExpire } = detail;
    // The general count came first, and had already taken this request.
    if (key === keyOf(AUTH, tracker))
      await (this.storageService as RateLimitStorage).refund(keyOf(GENERAL, tracker));
    context.getArgByIndex<FastifyReply>(1).header('retry-after', timeToBlockExpire);
    throw new RateLimited();
  }
}
