import type { Product } from './product';

/** Every `METHOD /path` that the product's processes registered. They log each as they start. */
export function registeredRoutes(product: Product): string[] {
  const routes = product
    .logs()
    .flatMap(({ registered }) => registered ?? [])
    // The gateway's catch-all takes every method.
    .flatMap(({ method, url }) =>
      url === '/*' ? 'ALL /*' : [method].flat().map((each) => `${each} ${url}`),
    );
  return [...new Set(routes)].sort();
}
