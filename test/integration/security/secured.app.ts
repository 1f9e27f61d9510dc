import { inspect } from 'node:util';
import { Body, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import request from 'supertest';
import {
  AllowAnonymous,
  Authorize,
  CurrentUser,
  LogoutTokenVerifier,
  RevocationList,
  SecurityModule,
} from '@app/security';
import { MockIssuer } from '../../harness/mock.issuer';
import type { MockServer } from '../../harness/mock.server';

@Controller()
class SessionController {
  constructor(
    private readonly logoutTokens: LogoutTokenVerifier,
    private readonly revocations: RevocationList,
  ) {}

  @Get('me')
  @Authorize()
  me(@CurrentUser() caller) {
    return caller;
  }

  @Post('logout')
  @AllowAnonymous()
  async logout(@Body('logout_token') token) {
    this.revocations.revoke(await this.logoutTokens.verify(token));
  }
}

@Module({})
class AppModule {}

const stops: (() => Promise<unknown>)[] = [];
const logged: string[] = [];
const record = (...parts: unknown[]) => logged.push(inspect(parts, { depth: null, breakLength: Infinity }));
const realEnvironment = process.env;

export const logs = () => logged.join('\n');

afterEach(async () => {
  for (const stop of stops.splice(0).reverse()) await stop();
  logged.length = 0;
  process.env = realEnvironment;
  jest.useRealTimers();
});

/** Stops the date and intervals, for `jest.advanceTimersByTime` to move. Sockets and time-outs stay real. */
export function holdClock() {
  jest.useFakeTimers({
    now: Math.floor(Date.now() / 1000) * 1000,
    doNotFake: [
      'hrtime',
      'nextTick',
      'performance',
      'queueMicrotask',
      'setImmediate',
      'clearImmediate',
      'setTimeout',
      'clearTimeout',
    ],
  });
}

/** Starts a mock for the length of one test. */
export async function started<Mock extends MockServer>(mock: Mock) {
  stops.push(() => mock.stop());
  return mock.start();
}

/** A plain Nest application for the length of one test, secured as any other project would secure its own. */
export async function securedApp({
  issuer = undefined,
  settings = {},
  controllers = [],
  imports = [],
  server = 'Fastify',
  security = undefined,
} = {}) {
  const realm: MockIssuer = issuer ?? (await started(new MockIssuer()));
  process.env = { Keycloak__BaseUrl: realm.url, ...settings };
  const root = {
    module: AppModule,
    imports: [security ?? SecurityModule.forRoot({ service: 'shop' }), ...imports],
    controllers: [SessionController, ...controllers],
  };
  const logger = { log: record, warn: record, error: record, debug: record, verbose: record };
  const adapter = server === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(root, adapter, { logger, abortOnError: false });
  stops.push(() => app.close());
  await app.listen(0, '127.0.0.1');
  const http = request(await app.getUrl());
  const get = (path: string, token?: string) =>
    token === undefined ? http.get(path) : http.get(path).auth(token, { type: 'bearer' });
  return { app, issuer: realm, http, get, me: (token: string) => get('/me', token) };
}
