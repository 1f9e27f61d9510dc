import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { contextOf, requestOf, runInContext } from './request.context';

/**
 * Puts the caller and their `wf-` roles into the request context. Nest runs guards first, so the roles were
 * mapped there, and what is logged is exactly what the policies judged.
 */
@Injectable()
export class KeycloakRolesInterceptor implements NestInterceptor {
  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(execution);
    const context = contextOf(request);
    context.caller = request.user;
    return runInContext(context, () => next.handle());
  }
}
