import { type CanActivate, type ExecutionContext, Injectable, SetMetadata, type Type } from '@nestjs/common';
import { requestOf } from '../context/request.context';
import { AccessDenied, InvalidToken } from '../security.errors';
import { SettingsStore } from '../settings/settings.store';
import { hasRoleFor, isServiceAmong, Policy, POLICY_ROLES } from './policy.table';
import { accessOf, GUARDED_POLICY } from './route.access';

function guardFor(policy: Policy): Type<CanActivate> {
  @Injectable()
  @SetMetadata(GUARDED_POLICY, policy)
  class PolicyGuard implements CanActivate {
    constructor(private readonly settings: SettingsStore) {}

    canActivate(context: ExecutionContext): boolean {
      const access = accessOf(context.getClass(), context.getHandler());
      if (access.anonymous) return true;
      const caller = requestOf(context).user;
      if (!caller) throw new InvalidToken('missing_token');

      if (policy !== Policy.ServiceToService) {
        if (hasRoleFor(policy, caller)) return true;
        throw new AccessDenied('missing_role', `This needs the role ${POLICY_ROLES[policy].join(' or ')}.`);
      }
      const lists = [this.settings.current.Keycloak.ServiceClients, ...access.clientLists];
      if (lists.every((clients) => isServiceAmong(clients, caller))) return true;
      throw new AccessDenied('client_not_allowed', 'This needs the token of a service that may call it.');
    }
  }
  return Object.defineProperty(PolicyGuard, 'name', { value: `${policy}Guard` });
}

export const GUARDS = Object.fromEntries(
  Object.values(Policy).map((policy) => [policy, guardFor(policy)]),
) as Record<Policy, Type<CanActivate>>;

export const AdminGuard = GUARDS.Admin;
export const CustomerGuard = GUARDS.Customer;
export const OfficerGuard = GUARDS.Officer;
export const SupportGuard = GUARDS.Support;
export const ServiceToServiceGuard = GUARDS.ServiceToService;
