import { type ExecutionContext, Injectable } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import type { Caller } from '../caller.mapper';
import type { CallerRequest } from '../context/request.context';
import { accessOf } from '../policies/route.access';
import { RevocationList } from '../revocation/revocation.list';
import { InvalidToken } from '../security.errors';
import { SettingsStore } from '../settings/settings.store';
import { STRATEGY_NAME, type TokenRequest, type VerifiedToken } from '../tokens/keycloak.strategy';
import { RealmKeys } from '../tokens/realm.keys';
import { RememberedTokens } from '../tokens/remembered.tokens';
import { toTokenFault } from '../tokens/token-fault.mapper';
import { refusalOn } from '../transports/transport.refusal';
import { requestOf } from '../transports/transport.request';

/**
 * The global guard: every request, and every message on a socket, needs a valid access token unless its
 * handler says `@AllowAnonymous()`.
 */
@Injectable()
export class AuthenticationGuard extends AuthGuard(STRATEGY_NAME) {
  constructor(
    private readonly remembered: RememberedTokens,
    private readonly keys: RealmKeys,
    private readonly revocations: RevocationList,
    private readonly settings: SettingsStore,
  ) {
    super();
  }

  override canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const { anonymous, declared } = accessOf(context.getClass(), context.getHandler());
    if (anonymous) return true;
    if (!declared) {
      const name = `${context.getClass().name}.${context.getHandler().name}`;
      throw new Error(
        `${name} is refused: it has no @Authorize() or @AllowAnonymous(), or lost it by being bound`,
      );
    }
    const token = this.remembered.find(headerOf(context));
    if (!token) return super.canActivate(context) as Promise<boolean>;
    this.admit(token, context);
    return true;
  }

  /** Passport works on this, and so leaves the application's own request alone. */
  override getRequest(context: ExecutionContext): TokenRequest {
    return { headers: checkable(context).headers, keys: this.keys, settings: this.settings.current.Keycloak };
  }

  /** Passport reports a refusal in `info`, and an error thrown by the strategy in `error`. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the base class's signature
  override handleRequest<User = Caller>(
    error: unknown,
    token: VerifiedToken | false | undefined,
    info: unknown,
    context: ExecutionContext,
  ): User {
    if (!token) throw refusalOn(context, toTokenFault(error ?? info));
    this.remembered.add(headerOf(context), token);
    return this.admit(token, context) as User;
  }

  private admit(token: VerifiedToken, context: ExecutionContext): Caller {
    if (this.revocations.covers(token.caller, token.issuedAtMs)) {
      throw refusalOn(context, new InvalidToken('revoked_token'));
    }
    const { StaffSecondFactor } = this.settings.current.Keycloak;
    return (checkable(context).user = StaffSecondFactor ? token.strictCaller : token.caller);
  }
}

function checkable(context: ExecutionContext): CallerRequest {
  const request = requestOf(context);
  if (!request) throw refusalOn(context, new InvalidToken('missing_token'));
  return request;
}

function headerOf(context: ExecutionContext): string {
  return checkable(context).headers.authorization ?? '';
}
