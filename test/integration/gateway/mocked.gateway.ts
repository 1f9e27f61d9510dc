import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type AppProcess, freePort, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { Product, TEST_SETTINGS } from '../../harness';

type Handler = (request: IncomingMessage, response: ServerResponse) => void;

const URL_SETTINGS = {
  customer: 'Customer__Url',
  wallet: 'Wallet__Url',
  transaction: 'Transaction__Url',
  fraud: 'Fraud__Url',
  keycloak: 'Keycloak__BaseUrl',
};

export interface Forwarded {
  target: string;
  request: IncomingMessage;
  /** As much as has arrived. */
  body: string;
}

const answerWhenRead: Handler = (request, response) =>
  request.on('end', () => response.setHeader('content-type', 'application/json').end('{}'));

/** A real gateway process in front of mocks, which record what reaches them. Nothing listens for `dead`. */
export function mockedGateway(
  settings: Record<string, string> = {},
  dead: (keyof typeof URL_SETTINGS)[] = [],
) {
  const gateway = {
    url: '',
    product: undefined as Product,
    process: undefined as AppProcess,
    forwarded: [] as Forwarded[],
    /** How the mocks answer, until the end of the test. */
    answer: answerWhenRead,
  };
  const mocks = Object.keys(URL_SETTINGS).map((target) => ({
    target,
    server: createServer((request, response) => {
      // The gateway asks for the realm's keys by itself, at any moment.
      if (/\/certs$|\/openid-configuration$/.test(request.url)) return response.writeHead(503).end();
      const forwarded = { target, request, body: '' };
      gateway.forwarded.push(forwarded);
      request.on('data', (bytes) => (forwarded.body += bytes));
      gateway.answer(request, response);
    }),
  }));
  let sandbox: Sandbox;

  beforeAll(async () => {
    const urls = {};
    for (const { target, server } of mocks) {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      urls[URL_SETTINGS[target]] = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    }
    // A gateway opens no database.
    sandbox = await Sandbox.create(TOPOLOGIES.split, 'postgres://unused.invalid');
    for (const target of dead) urls[URL_SETTINGS[target]] = `http://127.0.0.1:${await freePort()}`;
    gateway.process = await sandbox.run(['gateway'], { ...TEST_SETTINGS, ...urls, ...settings });
    gateway.url = sandbox.addresses.gatewayUrl;
    gateway.product = new Product(sandbox.addresses);
  });
  beforeEach(() => void Object.assign(gateway, { forwarded: [], answer: answerWhenRead }));
  afterAll(async () => {
    for (const { server } of mocks) server.close().closeAllConnections();
    await sandbox?.stop();
  });
  return gateway;
}
