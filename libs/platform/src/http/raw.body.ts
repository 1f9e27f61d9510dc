import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';

const bytes = createParamDecorator(
  (_: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<FastifyRequest>().body ?? Buffer.alloc(0),
);

/** The body as a `Buffer`, byte for byte and of any media type, as a signature needs it. It is then not parsed. */
export function RawBody(): ParameterDecorator {
  return (target, key = '', index): void => {
    bytes()(target, key, index);
    RouteConfig({ isRaw: true })(
      target,
      key,
      Object.getOwnPropertyDescriptor(target, key) as PropertyDescriptor,
    );
  };
}

export function takesRawBody({ routeOptions }: FastifyRequest): boolean {
  return 'isRaw' in routeOptions.config;
}
