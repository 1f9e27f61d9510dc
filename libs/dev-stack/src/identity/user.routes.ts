import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { managedUser, managerOf, type UserRequest } from './admin.access';
import { Refusal } from './refusal.error';
import type { StandInState } from './stand-in.state';
import type { User } from './user.directory';

const Credential = z.object({
  type: z.literal('password'),
  value: z.string(),
  temporary: z.literal(false).optional(),
});
const Attributes = z.strictObject({ locale: z.array(z.string()) });
const NewUser = z.object({
  email: z.string(),
  firstName: z.string().optional(),
  lastName: z.string().optional(),
  enabled: z.boolean().default(false),
  emailVerified: z.boolean().optional(),
  groups: z.array(z.string().transform((path) => path.replace(/^\//, ''))).default([]),
  attributes: Attributes.optional(),
  credentials: z.array(Credential).default([]),
});
// Strict, so that a search or a change that only Keycloak would act on fails here instead of being ignored.
const Search = z.strictObject({ email: z.string(), exact: z.literal('true') });
const Change = z
  .strictObject({
    enabled: z.boolean(),
    email: z.string(),
    emailVerified: z.boolean(),
    firstName: z.string(),
    lastName: z.string(),
    attributes: Attributes,
  })
  .partial();

function present(user: User): object {
  const {
    id,
    email,
    emailVerified = false,
    firstName,
    lastName,
    enabled,
    createdTimestamp,
    attributes,
  } = user;
  return {
    id,
    username: email,
    firstName,
    lastName,
    email,
    emailVerified,
    enabled,
    createdTimestamp,
    attributes,
  };
}

export function addUserRoutes(app: FastifyInstance, state: StandInState): void {
  const { users, sessions } = state;
  const base = `/admin/realms/${state.realm.realm}/users`;

  app.post(base, (request, reply) => {
    const manager = managerOf(request, state);
    const { credentials, ...details } = NewUser.parse(request.body);
    const allowed =
      manager.managesMemberOf(details.groups) &&
      details.groups.every((name) => manager.managesMemberOf([name]));
    if (!allowed) throw new Refusal(403);
    const { id } = users.create(details, credentials[0]?.value);
    return reply.code(201).header('location', `http://${request.host}${base}/${id}`).send();
  });

  app.get(base, (request) => {
    const manager = managerOf(request, state);
    const user = users.findByEmail(Search.parse(request.query).email);
    return user && manager.managesMemberOf(user.groups) ? [present(user)] : [];
  });

  app.get(`${base}/:id`, (request: UserRequest) => present(managedUser(request, state)));

  app.get(`${base}/:id/role-mappings/realm/composite`, (request: UserRequest) =>
    users.rolesOf(managedUser(request, state)).map((name) => ({ name })),
  );

  // A reset here leaves nothing for the customer module to finish.
  app.get(`/admin/realms/${state.realm.realm}/events`, (request) => {
    managerOf(request, state);
    return [];
  });

  // The stand-in has no second factors.
  app.get(`${base}/:id/credentials`, (request: UserRequest) => {
    const {
      id,
      passwordHash,
      createdTimestamp,
      passwordSetAtMs = createdTimestamp,
    } = managedUser(request, state);
    return passwordHash ? [{ id, type: 'password', createdDate: passwordSetAtMs }] : [];
  });

  app.put(`${base}/:id`, (request: UserRequest, reply) => {
    users.update(managedUser(request, state).id, Change.parse(request.body));
    return reply.code(204).send();
  });

  app.put(`${base}/:id/reset-password`, (request: UserRequest, reply) => {
    users.setPassword(managedUser(request, state), Credential.parse(request.body).value);
    return reply.code(204).send();
  });

  app.delete(`${base}/:id`, (request: UserRequest, reply) => {
    const user = managedUser(request, state);
    for (const session of sessions.ofUser(user.id)) sessions.drop(session);
    users.delete(user);
    return reply.code(204).send();
  });

  app.post(`${base}/:id/logout`, async (request: UserRequest, reply) => {
    await sessions.signOutUser(managedUser(request, state).id);
    return reply.code(204).send();
  });
}
