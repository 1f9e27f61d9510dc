import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { invalidField } from '@app/platform';
import { isPlain, pathOf } from './route.table';

/** On every route, since the router decodes a path before it matches it and the limiter does not. */
@Injectable()
export class PlainPathGuard implements CanActivate {
  canActivate(context: ExecutionContext): true {
    if (isPlain(pathOf(context.getArgByIndex<FastifyRequest>(0).url))) return true;
    throw invalidField(
      'path',
      'malformed',
      'may hold only letters, digits and - _ . ~ @ between single slashes, and no dot segment or doubled dot',
    );
  }
}
