import { type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import {
  ThrottlerGuard,
  type ThrottlerLimitDetail,
  type ThrottlerModuleOptions,
  type ThrottlerOptions,
} from '@nestjs/throttler';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { MAX_BODY_BYTES, RateLimited, RateLimitStorage, readBody, WINDOW_MS } from '@app/platform';
import { type Security, SettingsStore } from '@app/security';
import { rateLimitsOf } from '../gateway.settings';
import { isPlain, isUnlimited, pathOf } from '../routing/route.table';
import { ClientIdentifier } from './client.identifier';
import { isTokenRequest, mayTryPassword } from './password-attempt.rules';

const GENERAL = 'default';
const AUTH = 'auth';
const CALLER = 'caller:';
/** Someone with a browser's session has a limit of their own even while `RateLimit__PerCaller` is off. */
const PER_SESSION_CALLER = 300;
const CALLER_LIMITED = 'Too many requests from this login. Wait for the seconds in Retry-After.';

const keyOf = (throttler: string, tracker: string): string => `${throttler}:${tracker}`;
const generateKey = (_: ExecutionContext, tracker: string, throttler: string): string =>
  keyOf(throttler, tracker);

/** One count over all routes, per address or per caller, and one per address over those that take a password. */
export function rateLimitOptions(security: Security): ThrottlerModuleOptions {
  return {
    storage: new RateLimitStorage(security),
    throttlers: [
      { name: GENERAL, ttl: WINDOW_MS, limit: () => rateLimitsOf(security.settings).General },
      { name: AUTH, ttl: WINDOW_MS, limit: () => rateLimitsOf(security.settings).Auth },
    ],
  };
}

@Injectable()
export class RateLimitGuard extends ThrottlerGuard {
  /** Properties, so that the base class keeps its constructor. */
  @Inject(ClientIdentifier) private readonly clients!: ClientIdentifier;
  @Inject(SettingsStore) private readonly settings!: SettingsStore;

  /** Limits go by path here, so the base class's search for each handler's decorators would be wasted. */
  override async canActivate(context: ExecutionContext): Promise<true> {
    const request = context.getArgByIndex<FastifyRequest>(0);
    const { method, url, headers } = request;
    const path = pathOf(url);
    if (isUnlimited(method, path)) return true;
    const { address, callerId } = this.clients.clientOf(request);
    const tracker = callerId === undefined ? address : CALLER + callerId;
    const ownLimit =
      callerId === undefined ? undefined : (rateLimitsOf(this.settings).PerCaller ?? PER_SESSION_CALLER);
    await this.count(context, GENERAL, tracker, ownLimit);
    // Only after the general count, so that a refused client has nothing read.
    if (isTokenRequest(method, url)) request.body = await readBody(request.raw, MAX_BODY_BYTES);
    const attempt = { method, path, contentType: headers['content-type'], body: request.body };
    if (!mayTryPassword(attempt) || !isPlain(path)) return true;
    await this.count(context, AUTH, address).catch(async (refusal: unknown) => {
      // The general count had already taken this request.
      await (this.storageService as RateLimitStorage).refund(keyOf(GENERAL, tracker));
      throw refusal;
    });
    return true;
  }

  private count(
    context: ExecutionContext,
    name: string,
    tracker: string,
    ownLimit?: number,
  ): Promise<boolean> {
    const throttler = this.throttlers.find((each) => each.name === name) as ThrottlerOptions;
    return this.handleRequest({
      context,
      throttler,
      limit: ownLimit ?? (throttler.limit as () => number)(),
      ttl: WINDOW_MS,
      blockDuration: WINDOW_MS,
      getTracker: () => tracker,
      generateKey,
    });
  }

  /** The bare response, since a forwarded answer does not pass through Fastify's. */
  protected override getRequestResponse(context: ExecutionContext): { req: object; res: object } {
    return { req: context.getArgByIndex(0), res: context.getArgByIndex<FastifyReply>(1).raw };
  }

  protected override throwThrottlingException(
    context: ExecutionContext,
    { tracker, timeToBlockExpire }: ThrottlerLimitDetail,
  ): Promise<void> {
    context.getArgByIndex<FastifyReply>(1).header('retry-after', timeToBlockExpire);
    throw new RateLimited(tracker.startsWith(CALLER) ? { detail: CALLER_LIMITED } : {});
  }
}
