import {
  type CanActivate,
  type ExecutionContext,
  Inject,
  Injectable,
  Optional,
  SetMetadata,
  type Type,
} from '@nestjs/common';
import type { Caller } from '../caller.mapper';
import type { AnyPolicy } from '../policies/own.policy';
import { hasRoleFor, isServiceAmong, Policy, rolesFor } from '../policies/policy.table';
import { accessOf, GUARDED_POLICIES } from '../policies/route.access';
import { AccessDenied, InvalidToken, SecondFactorNeeded, type SecurityError } from '../security.errors';
import { SettingsStore } from '../settings/settings.store';
import { withSecondFactor } from '../tokens/second-factor.rules';
import { refusalOn } from '../transports/transport.refusal';
import { requestOf } from '../transports/transport.request';
import { AuthenticationGuard } from './authentication.guard';

const guards = new Map<AnyPolicy | undefined, Type<CanActivate>>();

export function nameOf(policy: AnyPolicy): string {
  return typeof policy === 'string' ? policy : policy.name;
}

/** The guard of a policy, or with none the guard that lets any signed-in caller in. */
export function guardOf(policy?: AnyPolicy): Type<CanActivate> {
  let guard = guards.get(policy);
  if (!guard) guards.set(policy, (guard = newGuard(policy)));
  return guard;
}

function newGuard(policy: AnyPolicy | undefined): Type<CanActivate> {
  @Injectable()
  @SetMetadata(GUARDED_POLICIES, policy ? [policy] : [])
  class PolicyGuard implements CanActivate {
    /** A unit test may build a controller without `SecurityModule`. Nobody is signed in then. */
    constructor(
      @Optional() @Inject(SettingsStore) private readonly settings?: SettingsStore,
      @Optional() @Inject(AuthenticationGuard) private readonly authentication?: AuthenticationGuard,
    ) {}

    canActivate(context: ExecutionContext): boolean | Promise<boolean> {
      const { anonymous, clientLists } = accessOf(context.getClass(), context.getHandler());
      if (anonymous) return true;
      // Only on HTTP is the global guard sure to have run: Nest 11 leaves it out for sockets.
      if (context.getType() === 'http') return this.judge(context, clientLists);
      if (!this.authentication) throw refusalOn(context, new InvalidToken('missing_token'));
      return Promise.resolve(this.authentication.canActivate(context)).then(() =>
        this.judge(context, clientLists),
      );
    }

    private judge(context: ExecutionContext, clientLists: string[][]): true {
      const caller = requestOf(context)?.user;
      const refusal = caller ? this.refusalOf(caller, clientLists) : new InvalidToken('missing_token');
      if (refusal) throw refusalOn(context, refusal);
      return true;
    }

    /** A second factor is asked for only where it would help. */
    private refusalOf(caller: Caller, clientLists: string[][]): SecurityError | undefined {
      const denial = this.denialOf(caller, clientLists);
      const stronger = denial && withSecondFactor(caller);
      return stronger && !this.denialOf(stronger, clientLists) ? new SecondFactorNeeded() : denial;
    }

    private denialOf(caller: Caller, clientLists: string[][]): AccessDenied | undefined {
      if (!policy) return undefined;
      if (typeof policy === 'object')
        return policy.passes(caller)
          ? undefined
          : new AccessDenied('missing_role', `This needs the policy ${policy.name}.`);
      if (policy !== Policy.ServiceToService) {
        if (hasRoleFor(policy, caller)) return undefined;
        return new AccessDenied(
          'missing_role',
          `This needs the role ${rolesFor(policy, caller).join(' or ')}.`,
        );
      }
      const lists = [this.settings?.current.Keycloak.ServiceClients ?? [], ...clientLists];
      if (lists.every((clients) => isServiceAmong(clients, caller))) return undefined;
      return new AccessDenied('client_not_allowed', 'This needs the token of a service that may call it.');
    }
  }
  return Object.defineProperty(PolicyGuard, 'name', {
    value: `${policy ? nameOf(policy) : 'SignedIn'}Guard`,
  });
}

export const AdminGuard = guardOf(Policy.Admin);
export const CustomerGuard = guardOf(Policy.Customer);
export const OfficerGuard = guardOf(Policy.Officer);
export const SupportGuard = guardOf(Policy.Support);
export const ServiceToServiceGuard = guardOf(Policy.ServiceToService);
