import { Controller, Get } from '@nestjs/common';

/** A controller with one GET route, and these decorators on the class and on the method. */
export function route(path: string, onClass: ClassDecorator[], onMethod: MethodDecorator[] = []) {
  class Route {
    read() {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Route.prototype, 'read');
  for (const decorate of [Get(), ...onMethod]) decorate(Route.prototype, 'read', descriptor);
  for (const decorate of [Controller(path), ...onClass]) decorate(Route);
  return Route;
}
