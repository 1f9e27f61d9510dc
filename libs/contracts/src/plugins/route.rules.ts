import type { Type } from '@nestjs/common';
import { PATH_METADATA } from '@nestjs/common/constants';
import { MetadataScanner } from '@nestjs/core';
import { accessOf } from '@app/security';

const pathsOf = (target: object): string[] =>
  [(Reflect.getMetadata(PATH_METADATA, target) ?? []) as string | string[]].flat();

/** In one process a route outside its module's prefixes would be served at another module's, and in a split one never. */
export function routeFaults(controller: Type, prefixes: readonly string[]): string[] {
  const prototype = controller.prototype as Record<string, object>;
  return new MetadataScanner().getAllMethodNames(prototype).flatMap((method) => {
    const handler = prototype[method] as object;
    const paths = pathsOf(controller).flatMap((base) =>
      pathsOf(handler).map((rest) => `/${base}/${rest}/`.replace(/\/+/g, '/')),
    );
    return paths.flatMap((path) => {
      const route = `has the route ${path.slice(0, -1)} (${controller.name}.${method})`;
      const below = /^\/api\/v\d+\/(.*)$/.exec(path)?.[1] ?? '';
      if (!prefixes.some((prefix) => below.startsWith(`${prefix}/`)))
        return `${route}, which is outside ${prefixes.map((prefix) => `/api/v1/${prefix}`).join(' and ')}`;
      return accessOf(controller, handler).declared
        ? []
        : `${route}, which needs @Authorize() or @AllowAnonymous()`;
    });
  });
}
