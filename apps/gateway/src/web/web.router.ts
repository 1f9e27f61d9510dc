import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { exchangeOf, Host, NotFound, sendProblem } from '@app/platform';
import { RequestForwarder } from '../routing/request.forwarder';
import { isPlain, isRead, pathOf, routeOf } from '../routing/route.table';
import { BrowserSessions, type SignedIn } from './browser.sessions';
import { crossSiteRefusal } from './cross-site.rules';
import { IdentityClient } from './identity.client';
import { PageFiles } from './page.files';
import { type SessionRef, SessionStore } from './session.store';
import { SignInFlow } from './sign-in.flow';
import { sessionCookie, sessionCookieOf } from './web.cookies';
import { isFetched, type WebPath } from './web.paths';
import { servedApps, type WebApp, webSettingsOf } from './web.settings';

const STATIC = ['page', 'assets', 'logo'];

const noSuchRoute = (): Error => new NotFound({ detail: 'There is no such route.' });

/** Serves everything below `/console` and `/app`. These are the only paths at which a cookie is read. */
@Injectable()
export class WebRouter {
  constructor(
    private readonly host: Host,
    private readonly forwarder: RequestForwarder,
    private readonly files: PageFiles,
    private readonly signIns: SignInFlow,
    private readonly sessions: BrowserSessions,
    private readonly store: SessionStore,
    private readonly identity: IdentityClient,
  ) {}

  async serve(web: WebPath, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const app = servedApps(this.host.settings, request.headers.host).find(({ name }) => name === web.name);
    // The forwarder has no route for this either. It counts the request against the limits, and gives the refusal.
    if (!app || !isPlain(pathOf(request.url))) return this.forwarder.serve(request, reply);
    exchangeOf(request).route = `/${web.name}/${STATIC.includes(web.endpoint) ? '**' : web.endpoint}`;
    try {
      if (isFetched(web)) await this.answerScript(app, web, request, reply);
      else await this.answerBrowser(app, web, request, reply);
    } catch (error) {
      sendProblem(reply, error);
    }
  }

  /** Files, which no limit counts, and the two steps of signing in. */
  private async answerBrowser(
    app: WebApp,
    { endpoint }: WebPath,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<void> {
    const { method, url } = request;
    const path = pathOf(url);
    if (!isRead(method) || !STATIC.includes(endpoint)) await this.forwarder.admit(request, reply);
    if (!isRead(method)) throw noSuchRoute();
    if (endpoint === 'page') return this.files.sendIndex(app.name, reply);
    if (endpoint === 'assets') return void reply.sendFile(path);
    if (endpoint === 'logo') {
      this.files.sendLogo(reply);
      return;
    }
    const query = new URLSearchParams(url.slice(path.length));
    const next = await this.signIns[endpoint === 'login' ? 'begin' : 'finish'](app, query, reply);
    reply.header('cache-control', 'no-store').redirect(next);
  }

  private async answerScript(
    app: WebApp,
    { endpoint }: WebPath,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<void> {
    const { method, headers } = request;
    const cookie = sessionCookieOf(app, headers.cookie);
    const ref = cookie ? { app, cookie } : undefined;
    const refuse = async (error: unknown): Promise<never> => {
      await this.forwarder.admit(request, reply);
      throw error;
    };
    const refusal = crossSiteRefusal(method, headers, app.origin);
    if (refusal) return refuse(refusal);

    if (endpoint === 'logout' && method === 'POST') {
      // First, since the cookie is the only key to the tokens: the browser is signed out even if the rest fails.
      reply.header('set-cookie', sessionCookie(app, ''));
      // No limit keeps someone from ending a session that they have.
      if (!ref || !(await this.sessions.end(ref).catch(refuse))) await this.forwarder.admit(request, reply);
      reply.status(204).send();
      return;
    }

    const signedIn = ref && (await this.signedInAt(ref, request).catch(refuse));
    exchangeOf(request).callerId = signedIn?.caller.id;
    if (endpoint === 'api' && this.enterApi(app, signedIn, request))
      return this.forwarder.serve(request, reply);
    if (endpoint !== 'session' || !isRead(method)) return refuse(noSuchRoute());
    await this.forwarder.admit(request, reply);
    reply.send({
      user: signedIn ? userOf(signedIn) : null,
      accountActions: await this.identity.hasAccountPages(),
      areEventsOn: this.host.enabled.includes('events'),
      isBankOn: this.host.enabled.includes('bank'),
      kycUrl: webSettingsOf(this.host.settings).KycUrl ?? null,
    });
  }

  private async signedInAt(ref: SessionRef, { headers }: FastifyRequest): Promise<SignedIn | undefined> {
    const signedIn = await this.sessions.find(ref);
    // Tabs share a cookie. One that still shows someone else's screen must not act as whoever has signed in since.
    const shownUser = headers['x-shown-user'];
    if (!signedIn || (shownUser !== undefined && shownUser !== signedIn.caller.id)) return undefined;
    if (!headers['x-background']) await this.store.noteActivity(ref);
    return signedIn;
  }

  /** Makes it a request to `/api` with the session's token, unless the route table has no such route. */
  private enterApi(app: WebApp, signedIn: SignedIn | undefined, request: FastifyRequest): boolean {
    const url = request.url.slice(app.name.length + 1);
    // The table lacks `auth/login` and `auth/logout`, which are the gateway's own. So no token reaches a page.
    const route = routeOf(request.method, pathOf(url), this.host.settings.current.Keycloak.Realm);
    if (!route) return false;
    exchangeOf(request).route = route.pattern;
    request.raw.url = url;
    if (signedIn) request.raw.headers.authorization = signedIn.authorization;
    else delete request.raw.headers.authorization;
    return true;
  }
}

function userOf({ caller, lacksSecondFactor }: SignedIn): object {
  const { id, name, email, roles, claims } = caller;
  return {
    id,
    name: typeof claims?.name === 'string' ? claims.name : name,
    email: email ?? name,
    roles,
    needsSecondFactor: lacksSecondFactor,
  };
}
