import { randomBytes } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { describeFailure, exchangeOf } from '@app/platform';
import { FAILED_LOGIN } from '../auth/keycloak-refusal.rules';
import { BrowserSessions } from './browser.sessions';
import { type Challenge, IdentityClient, SignInRefused } from './identity.client';
import { SessionStore } from './session.store';
import { sessionCookie, sessionCookieOf, signInCookie, signInCookiesOf } from './web.cookies';
import { returnPathOf } from './web.paths';
import { isHostOf, type WebApp } from './web.settings';

/** As long as Keycloak gives someone to sign in. */
const SIGN_IN_WITHIN_SECONDS = 1_800;
/** More cookies than this could outgrow what a server accepts as headers. */
const MAX_SIGN_INS_UNDER_WAY = 4;
const ACCOUNT_ACTION = /^(?:UPDATE_PASSWORD|CONFIGURE_TOTP|delete_credential:[\w-]{1,64})$/;
const LANGUAGE = /^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,4}$/i;
const MAX_HINT_LENGTH = 254;

/** Kept in a cookie, so that a visitor who never signs in costs no memory. */
interface SignIn extends Challenge {
  returnTo: string;
}

const random = (bytes: number): string => randomBytes(bytes).toString('base64url');

/** The code flow: to Keycloak's login page, and back. Every outcome is a redirect, since a person is looking. */
@Injectable()
export class SignInFlow {
  private readonly logger = new Logger(SignInFlow.name);

  constructor(
    private readonly identity: IdentityClient,
    private readonly sessions: BrowserSessions,
    private readonly store: SessionStore,
  ) {}

  async begin(app: WebApp, query: URLSearchParams, reply: FastifyReply): Promise<string> {
    const { host, cookie } = reply.request.headers;
    // The cookie must be set for the host that Keycloak returns to, so the browser is sent there first. `moved`
    // prevents a loop behind a proxy that changes the Host header.
    if (!isHostOf(app, host) && !query.has('moved'))
      return `${app.origin}/${app.name}/login?moved&${query.toString()}`;

    const signIn: SignIn = {
      state: random(16),
      nonce: random(16),
      verifier: random(32),
      returnTo: returnPathOf(app.name, query.get('returnTo')),
    };
    const action = ACCOUNT_ACTION.exec(query.get('action') ?? '')?.[0];
    const language = app.name === 'console' ? 'en' : LANGUAGE.exec(query.get('language') ?? '')?.[0];
    const hint = query.get('hint')?.slice(0, MAX_HINT_LENGTH);
    try {
      const more = {
        ...(action && { kc_action: action }),
        ...(hint && { login_hint: hint }),
        ...(language && { ui_locales: language }),
      };
      const url = await this.identity.loginPageUrl(app, signIn, more);
      const kept = [signIn.nonce, signIn.verifier, Buffer.from(signIn.returnTo).toString('base64url')].join(
        '.',
      );
      const dropped = [...signInCookiesOf(app, cookie).keys()].slice(0, 1 - MAX_SIGN_INS_UNDER_WAY);
      reply.header('set-cookie', [
        ...dropped.map((state) => signInCookie(app, state, '')),
        signInCookie(app, signIn.state, kept, SIGN_IN_WITHIN_SECONDS),
      ]);
      return url;
    } catch (error) {
      return this.failed(app, error, reply);
    }
  }

  async finish(app: WebApp, query: URLSearchParams, reply: FastifyReply): Promise<string> {
    const { cookie: cookies } = reply.request.headers;
    const signIn = signInOf(app, query.get('state') ?? '', cookies);
    // The Back button leads to a sign-in that is over. Whether its session still lasts, the application finds out.
    if (!signIn) return sessionCookieOf(app, cookies) ? `/${app.name}/` : errorPage(app, 'expired');
    reply.header('set-cookie', signInCookie(app, signIn.state, ''));
    // What Keycloak says to a login page that was left open for too long.
    if (query.get('error_description') === 'authentication_expired') return errorPage(app, 'expired');
    try {
      const tokens = await this.identity.redeem(app, query.toString(), signIn);
      const cookie = await this.sessions.start(app, tokens);
      const former = sessionCookieOf(app, cookies);
      if (former) await this.store.remove({ app, cookie: former });
      reply.header('set-cookie', sessionCookie(app, cookie));
      return signIn.returnTo;
    } catch (error) {
      return this.failed(app, error, reply);
    }
  }

  private failed(app: WebApp, error: unknown, reply: FastifyReply): string {
    const exchange = exchangeOf(reply.request);
    if (!(error instanceof SignInRefused)) {
      exchange.failure = describeFailure(error);
      return errorPage(app, 'unavailable');
    }
    exchange.refusal = FAILED_LOGIN;
    this.logger.warn(
      `A sign-in to the ${app.name} was refused: ${JSON.stringify(error.message.slice(0, 100))}`,
    );
    return errorPage(app, 'refused');
  }
}

/** The sign-in that this browser began with that `state`. */
function signInOf(app: WebApp, state: string, cookies: string | undefined): SignIn | undefined {
  const [nonce, verifier, path] = signInCookiesOf(app, cookies).get(state)?.split('.') ?? [];
  if (!nonce || !verifier || !path) return undefined;
  return {
    state,
    nonce,
    verifier,
    returnTo: returnPathOf(app.name, Buffer.from(path, 'base64url').toString()),
  };
}

function errorPage({ name }: WebApp, cause: 'expired' | 'refused' | 'unavailable'): string {
  return `/${name}/?signInError=${cause}`;
}
