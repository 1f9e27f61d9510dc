import type { FastifyRequest } from 'fastify';
import { groupsManagedBy } from './realm.model';
import { Refusal } from './refusal.error';
import type { StandInState } from './stand-in.state';
import type { User } from './user.directory';

export type UserRequest = FastifyRequest<{ Params: { id: string } }>;

export interface Manager {
  isMaster: boolean;
  managesMemberOf(groups: string[]): boolean;
}

/** The caller of the admin API: the master administrator, or a service that manages some group's members. */
export function managerOf(request: FastifyRequest, { realm, signer }: StandInState): Manager {
  const token = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
  if (signer.read('Master', token)) return { isMaster: true, managesMemberOf: () => true };

  const claims = signer.read('Bearer', token);
  if (!claims) throw new Refusal(401);
  const managed = typeof claims.client_id === 'string' ? groupsManagedBy(realm, claims.client_id) : [];
  if (managed.length === 0) throw new Refusal(403);
  return { isMaster: false, managesMemberOf: (groups) => groups.some((group) => managed.includes(group)) };
}

/** The user in the path, if the caller may manage them. */
export function managedUser(request: UserRequest, state: StandInState): User {
  const manager = managerOf(request, state);
  const user = state.users.get(request.params.id);
  if (!manager.managesMemberOf(user.groups)) throw new Refusal(403);
  return user;
}

export function requireMaster(request: FastifyRequest, state: StandInState): void {
  if (!managerOf(request, state).isMaster) throw new Refusal(403);
}
