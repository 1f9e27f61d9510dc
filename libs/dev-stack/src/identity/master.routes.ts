import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { requireMaster } from './admin.access';
import type { RegisteredClient } from './client.registry';
import { Refusal } from './refusal.error';
import type { StandInState } from './stand-in.state';

const Roles = z.array(z.object({ name: z.string() }));
const NewService = z.object({ clientId: z.string().min(1), serviceAccountsEnabled: z.literal(true) });
const ClientChange = z.strictObject({ redirectUris: z.array(z.url()) });

/** The calls that only the master realm's administrator may make. */
export function addMasterRoutes(app: FastifyInstance, state: StandInState): void {
  const { realm, clients, users } = state;
  const base = `/admin/realms/${realm.realm}`;

  function roleNamed(name: string): { name: string } {
    const role = realm.roles.realm.find((candidate) => candidate.name === name);
    if (!role) throw new Refusal(404, { error: 'Could not find role' });
    return role;
  }

  function clientWith(id: string): RegisteredClient {
    const client = clients.findById(id);
    if (!client) throw new Refusal(404, { error: 'Could not find client' });
    return client;
  }

  app.get<{ Querystring: { clientId?: string } }>(`${base}/clients`, (request) => {
    requireMaster(request, state);
    const client = clients.find(request.query.clientId);
    return client ? [{ id: client.id, clientId: client.clientId, redirectUris: client.redirectUris }] : [];
  });

  app.post(`${base}/clients`, (request, reply) => {
    requireMaster(request, state);
    const { clientId } = NewService.parse(request.body);
    if (clients.find(clientId) ?? realm.clients.some((each) => each.clientId === clientId))
      throw new Refusal(409, { errorMessage: `Client ${clientId} already exists` });
    clients.addService(clientId);
    return reply.code(201).send();
  });

  app.put<{ Params: { id: string } }>(`${base}/clients/:id`, (request, reply) => {
    requireMaster(request, state);
    clients.setRedirectUris(clientWith(request.params.id), ClientChange.parse(request.body).redirectUris);
    return reply.code(204).send();
  });

  app.get<{ Params: { id: string } }>(`${base}/clients/:id/client-secret`, (request) => {
    requireMaster(request, state);
    return { type: 'secret', value: clientWith(request.params.id).secret };
  });

  app.get<{ Params: { name: string } }>(`${base}/roles/:name`, (request) => {
    requireMaster(request, state);
    return roleNamed(request.params.name);
  });

  app.post<{ Params: { id: string } }>(`${base}/users/:id/role-mappings/realm`, (request, reply) => {
    requireMaster(request, state);
    const user = users.get(request.params.id);
    const added = Roles.parse(request.body).map(({ name }) => roleNamed(name).name);
    users.update(user.id, { roles: [...new Set([...user.roles, ...added])] });
    return reply.code(204).send();
  });
}
