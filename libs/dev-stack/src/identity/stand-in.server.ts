import { type FastifyError, fastify } from 'fastify';
import { prettifyError, ZodError } from 'zod';
import { LOOPBACK } from '../host/port.probe';
import { refuseProduction } from '../host/production.check';
import type { MailCatcher } from '../mail/mail.catcher';
import { addLinkRoutes } from './link.routes';
import { addLoginRoutes } from './login.routes';
import { addMasterRoutes } from './master.routes';
import { addOpenIdRoutes } from './openid.routes';
import { readRealm } from './realm.model';
import { oauthRefusal, Refusal } from './refusal.error';
import { loadState } from './stand-in.state';
import { addUserRoutes } from './user.routes';

export interface RunningStandIn {
  baseUrl: string;
  admin: { username: string; password: string };
  stop(): Promise<void>;
}

function toRefusal(error: FastifyError | Refusal | ZodError): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof ZodError) {
    return oauthRefusal(
      400,
      'invalid_request',
      `The identity stand-in does not serve this: ${prettifyError(error)}`,
    );
  }
  if (error.statusCode) return new Refusal(error.statusCode);
  console.error(error);
  return oauthRefusal(500, 'unknown_error', error.message);
}

/** Answers as Keycloak does with keycloak-realm.json imported, on the few endpoints that the product uses. */
export async function startStandIn(
  dataDir: string,
  { port, publicUrl, backchannelUrl }: { port: number; publicUrl: string; backchannelUrl: string },
  catcher: () => Promise<MailCatcher> | undefined,
): Promise<RunningStandIn> {
  refuseProduction();
  const state = loadState(
    dataDir,
    readRealm({ WALLET_PUBLIC_URL: publicUrl, WALLET_BACKCHANNEL_URL: backchannelUrl }),
  );

  const app = fastify({ forceCloseConnections: true, routerOptions: { ignoreTrailingSlash: true } });
  // Keycloak ignores the type of an empty body, and HTTP clients often name one.
  app.addHook('onRequest', ({ headers }, _reply, done) => {
    if (!Number(headers['content-length']) && !headers['transfer-encoding']) delete headers['content-type'];
    done();
  });
  app.setNotFoundHandler(() => {
    throw new Refusal(404);
  });
  app.setErrorHandler<FastifyError>((error, _request, reply) => {
    const { status, body } = toRefusal(error);
    return reply.code(status).send(body);
  });
  addOpenIdRoutes(app, state);
  addLoginRoutes(app, state);
  addUserRoutes(app, state);
  addLinkRoutes(app, state, catcher);
  addMasterRoutes(app, state);

  try {
    const baseUrl = await app.listen({ host: LOOPBACK, port });
    return { baseUrl, admin: state.admin, stop: () => app.close() };
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw cause;
    throw new Error(`The identity port ${port} is taken. Free it, or set Dev__IdentityPort to another.`, {
      cause,
    });
  }
}
