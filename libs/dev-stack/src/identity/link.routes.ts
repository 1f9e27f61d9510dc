import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { MailCatcher } from '../mail/mail.catcher';
import { managedUser, type UserRequest } from './admin.access';
import { formOf } from './form.reader';
import { type Link, LinkStore } from './link.store';
import { donePage, errorPage, pageHeaders, passwordPage } from './login.page';
import { oauthRefusal } from './refusal.error';
import type { StandInState } from './stand-in.state';
import type { User } from './user.directory';
import { PasswordRefusal } from './user.rules';

type LinkRequest = FastifyRequest<{ Querystring: { key?: string } }>;

const NO_MAIL = 'The identity stand-in mails only to its own catcher, which Mail__Url turns off.';
const DEAD_LINK = 'This link has expired, or has been used. Ask for a new one.';
/** With Keycloak's subjects. */
const MAILS = {
  verification: { subject: 'Verify email', purpose: 'verify your email' },
  reset: { subject: 'Update Your Account', purpose: 'choose a new password' },
};

const Asked = z.object({ lifespan: z.coerce.number().int().positive() });
const Actions = z.tuple([z.literal('UPDATE_PASSWORD')]);

/** Mails the links that verify an email or reset a password, and serves their pages. */
export function addLinkRoutes(
  app: FastifyInstance,
  state: StandInState,
  catcher: () => Promise<MailCatcher> | undefined,
): void {
  const { realm, users, sessions, signer } = state;
  const links = new LinkStore();
  const userPath = `/admin/realms/${realm.realm}/users/:id`;
  const linkPath = `/realms/${realm.realm}/login-actions/action-token`;

  const mailing =
    (kind: Link['kind']) =>
    async (request: UserRequest, reply: FastifyReply): Promise<FastifyReply> => {
      const { id: userId, email } = managedUser(request, state);
      const mail = await catcher();
      if (!mail) throw oauthRefusal(501, 'not_implemented', NO_MAIL);
      if (kind === 'reset') Actions.parse(request.body);
      const key = links.issue({ kind, userId, email }, Asked.parse(request.query).lifespan);
      const { subject, purpose } = MAILS[kind];
      const text = `Open this link to ${purpose}. It works once.\n\n${new URL(`${linkPath}?key=${key}`, signer.issuer).href}`;
      mail.keep({ from: 'identity@example.com', to: [email], subject, text });
      return reply.code(204).send();
    };

  function verify(key: string, user: User): void {
    links.spend(key);
    users.update(user.id, { emailVerified: true });
  }

  async function reset(request: LinkRequest, key: string, user: User): Promise<string> {
    const { 'password-new': password = '', 'password-confirm': repeated } = formOf(request);
    const ask = (fault?: string): string => passwordPage(realm.displayName, user.email, fault);
    if (request.method !== 'POST') return ask();
    if (password !== repeated) return ask("Passwords don't match.");
    try {
      users.setPassword(user, password);
    } catch (error) {
      if (error instanceof PasswordRefusal) return ask(error.reason);
      throw error;
    }
    verify(key, user);
    users.forgetFailures(user);
    await sessions.signOutUser(user.id);
    return donePage(realm.displayName, 'Your password has been changed. Sign in with the new one.');
  }

  async function follow(request: LinkRequest, reply: FastifyReply): Promise<string> {
    reply.headers(pageHeaders());
    const { key = '' } = request.query;
    const link = links.find(key);
    const user = link && users.findByEmail(link.email);
    if (!user?.enabled || user.id !== link?.userId) {
      reply.code(400);
      return errorPage(realm.displayName, DEAD_LINK);
    }
    if (link.kind === 'reset') return reset(request, key, user);
    verify(key, user);
    return donePage(realm.displayName, 'Your email address has been verified.');
  }

  app.put(`${userPath}/send-verify-email`, mailing('verification'));
  app.put(`${userPath}/execute-actions-email`, mailing('reset'));
  app.route({ method: ['GET', 'POST'], url: linkPath, exposeHeadRoute: false, handler: follow });
}
