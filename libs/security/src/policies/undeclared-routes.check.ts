import { Injectable, type OnModuleInit, RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { accessOf } from './route.access';

/** Stops an application from starting while any of its routes does not say who may call it. */
@Injectable()
export class UndeclaredRoutesCheck implements OnModuleInit {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
  ) {}

  onModuleInit(): void {
    const undeclared: string[] = [];
    for (const { metatype: controller } of this.discovery.getControllers()) {
      if (!controller) continue;
      const prototype = controller.prototype as Record<string, object>;
      for (const name of this.scanner.getAllMethodNames(prototype)) {
        const handler = prototype[name] as object;
        const method = Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod | undefined;
        if (method === undefined || accessOf(controller, handler).declared) continue;
        const path = `/${pathOf(controller)}/${pathOf(handler)}`.replace(/\/+/g, '/').replace(/(.)\/$/, '$1');
        undeclared.push(`${RequestMethod[method]} ${path} (${controller.name}.${name})`);
      }
    }
    if (undeclared.length === 0) return;
    throw new Error(`Add @Authorize() or @AllowAnonymous() to: ${undeclared.join(', ')}`);
  }
}

function pathOf(target: object): string {
  return String(Reflect.getMetadata(PATH_METADATA, target) as string | string[]);
}
