import { ownProduct } from '../../harness';

/** A product that the tests of one `describe` share. Its members are there once they run. */
export function realGateway(...options: Parameters<typeof ownProduct>) {
  const running = {} as Awaited<ReturnType<typeof ownProduct>> & { url: string };
  beforeAll(async () => {
    Object.assign(running, await ownProduct(...options));
    running.url = running.product.addresses.gatewayUrl;
  });
  afterAll(() => running.sandbox?.stop());
  return running;
}
