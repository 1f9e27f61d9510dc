import { randomUUID } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import request from 'supertest';
import type { Addresses } from '@app/dev-stack';
import { Login } from './login';

const OWNER_OF_INTERNAL = {
  customers: 'customer',
  wallets: 'wallet',
  transactions: 'transaction',
  frauds: 'fraud',
  events: 'events',
  bank: 'bank',
};

/** A connection costs more than most requests. An idle one is closed long before a server would do that. */
const KEEP_ALIVE = { keepAlive: true, timeout: 1_000 };
const AGENTS = { 'http:': new http.Agent(KEEP_ALIVE), 'https:': new https.Agent(KEEP_ALIVE) };

/**
 * One caller. Paths are below `/api/v1` unless they start with `~`. They go through the gateway, except
 * `/internal` ones, which go to the private listener of their module.
 */
export class Client {
  private readonly login: Login;

  constructor(
    readonly addresses: Addresses,
    token?: string,
    newToken?: () => Promise<string>,
  ) {
    this.login = new Login(token, newToken);
  }

  get token() {
    return this.login.token;
  }

  /** The same caller, at another gateway or process. */
  at(addresses: Addresses): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, { addresses });
  }

  get(path: string) {
    return this.send('get', path);
  }

  post(path: string, body?: object | string) {
    return this.send('post', path, body);
  }

  put(path: string, body?: object) {
    return this.send('put', path, body);
  }

  patch(path: string, body?: object) {
    return this.send('patch', path, body);
  }

  send(method: string, path: string, body?: object | string): request.Test {
    const owner = OWNER_OF_INTERNAL[/^\/internal\/(\w+)/.exec(path)?.[1]];
    const base = owner ? this.addresses.privateUrls[owner] : this.addresses.gatewayUrl;
    const url = path.startsWith('~') ? path.slice(1) : `/api/v1${path}`;
    const agent = AGENTS[new URL(base).protocol];
    const test = request(base)[method](url).agent(agent).ca(this.addresses.ca).timeout(60_000);
    if (this.token) test.auth(this.token, { type: 'bearer' });
    if (this.login.isDue) this.renewBefore(test);
    return body === undefined ? test : test.send(body);
  }

  /** Every item of a list, page after page. */
  async all(path: string, query: object = {}) {
    const items = [];
    let cursor;
    do {
      const { body } = await this.get(path)
        .query({ limit: 200, ...query, cursor })
        .expect(200);
      items.push(...body.items);
      cursor = body.nextCursor;
    } while (cursor);
    return items;
  }

  private renewBefore(test: request.Test) {
    const end = test.end.bind(test);
    test.end = (done) => {
      this.login.freshToken().then(
        // `end` returns the test, whose failure this promise would take on with nobody to catch it.
        (token) => void (test.auth(token, { type: 'bearer' }), end(done)),
        (error) => done(error, undefined),
      );
      return test;
    };
  }
}

export interface CustomerRecord {
  id: string;
  customerNumber: string;
  email: string;
  password: string;
  refreshToken: string;
}

export class Customer extends Client {
  id: string;
  customerNumber: string;
  email: string;
  password: string;
  refreshToken: string;

  constructor(addresses: Addresses, token: string, newToken: () => Promise<string>, record: CustomerRecord) {
    super(addresses, token, newToken);
    Object.assign(this, record);
  }

  /** With a new key, unless the test sets or unsets it. So does `withdraw`. */
  pay(receiver: { customerNumber: string }, amount: string | number, more: object = {}) {
    return this.post('/transactions', {
      receiverCustomerNumber: receiver.customerNumber,
      amount,
      currency: 'USD',
      ...more,
    }).set('Idempotency-Key', randomUUID());
  }

  withdraw(amount: string, more: object = {}) {
    return this.post('/transactions/withdrawals', {
      amount,
      currency: 'USD',
      destination: 'an account',
      ...more,
    }).set('Idempotency-Key', randomUUID());
  }

  async wallet(currency = 'USD') {
    return (await this.get('/wallets').query({ currency }).expect(200)).body.items[0];
  }

  async balance(currency = 'USD') {
    return (await this.wallet(currency)).balance;
  }
}
