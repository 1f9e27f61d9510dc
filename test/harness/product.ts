import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import pg from 'pg';
import request from 'supertest';
import { type Addresses, KeycloakAdmin } from '@app/dev-stack';
import { Client, Customer } from './client';

export const PASSWORD = 'a password for tests';

/** The settings of a product under test: no limit in the way, and a test may say which address it comes from. */
export const TEST_SETTINGS = {
  RateLimit__General: '1000000',
  RateLimit__Auth: '1000000',
  Transaction__RefusalsPerDay: '1000000',
  Gateway__TrustedProxies: '127.0.0.1,::1',
  Wallet__Currencies: 'USD,EUR,TRY,JPY,KWD',
  Transaction__PaymentSources: 'BankA,bank-b',
  Transaction__CustomerWithdrawals: 'true',
  // Most tests move any amount with one officer. Those of the defaults set this to '', which is no value.
  Transaction__SecondApprovalAbove: 'off',
  // A block's event would come between those that a test counts.
  Seals__EverySeconds: '86400',
  Log__Level: 'debug',
};

/** Events and the bank on as well, and webhooks that may call the test's own servers. */
export const WITH_EVENTS = {
  ...TEST_SETTINGS,
  Events__Enabled: 'true',
  Banking__Enabled: 'true',
  Webhooks__AllowedNetworks: '127.0.0.1',
};

/** See `Product.allowPauses`. */
export const pauseAt = (table: string) => `select pg_advisory_xact_lock(hashtext('${table}'))`;

export function newPerson(more: object = {}) {
  return {
    firstName: 'Test',
    lastName: 'Customer',
    email: `${randomUUID()}@example.com`,
    password: PASSWORD,
    ...more,
  };
}

/** A running product, and a client for each kind of caller. */
export class Product {
  readonly anonymous: Client;
  readonly keycloak: KeycloakAdmin;
  admin: Client;
  officer: Client;
  support: Client;

  constructor(readonly addresses: Addresses) {
    this.anonymous = new Client(addresses);
    this.keycloak = new KeycloakAdmin({
      baseUrl: addresses.identity.baseUrl,
      ...addresses.identity.admin,
      ca: addresses.ca,
    });
  }

  async signInStaff() {
    [this.admin, this.officer, this.support] = await Promise.all(
      ['wf-admin', 'wf-officer', 'wf-support'].map((role) => this.userWith([role])),
    );
    return this;
  }

  /** A login with exactly these roles and no customer record. */
  async userWith(roles: string[]) {
    const person = newPerson();
    await this.keycloak.ensureUser({ ...person, roles });
    const newToken = () => this.tokenOf(person);
    return new Client(this.addresses, await newToken(), newToken);
  }

  async service(clientId: string) {
    const client_secret = await this.keycloak.clientSecret(clientId);
    const newToken = () =>
      this.grant({ grant_type: 'client_credentials', client_id: clientId, client_secret });
    return new Client(this.addresses, await newToken(), newToken);
  }

  /** A new, signed-in customer. `funds` are in `currency`; `roles` make them staff as well. */
  async customer({ funds = '', currency = 'USD', roles = [] as string[] } = {}) {
    const person = newPerson();
    const { body } = await this.anonymous.post('/auth/register', person).expect(201);
    if (roles.length > 0) await this.keycloak.grantRoles(person.email, roles);
    const customer = await this.signIn({ ...body, password: person.password });
    if (currency !== 'USD') await customer.post('/wallets', { currency }).expect(201);
    if (funds) await this.deposit(customer, funds, { currency }).expect(201);
    return customer;
  }

  /** A new session of a customer. */
  async signIn({ id, customerNumber, email, password }) {
    const { body } = await this.anonymous.post('/auth/login', { username: email, password }).expect(200);
    const record = { id, customerNumber, email, password, refreshToken: body.refresh_token };
    return new Customer(this.addresses, body.access_token, () => this.tokenOf(record), record);
  }

  deposit({ customerNumber }: { customerNumber: string }, amount: string | number, more: object = {}) {
    const payment = { customerNumber, amount, currency: 'USD', reference: randomUUID(), ...more };
    return this.officer.post('/admin/transactions/deposits', payment);
  }

  async sql(text: string, values?: unknown[]) {
    const client = new pg.Client(this.addresses.databaseUrl);
    await client.connect();
    try {
      return (await client.query(text, values)).rows;
    } finally {
      await client.end();
    }
  }

  /** Waits until `count` sessions wait for a lock. A batch waits only for moments, so the server itself watches. */
  async untilWaiting(count = 1) {
    await this.sql(`do $$ begin
      for look in 1..10000 loop
        if (select count(*) from pg_locks where not granted) >= ${count} then return; end if;
        perform pg_sleep(0.002);
      end loop;
      raise 'Fewer than ${count} sessions wait for a lock';
    end $$`);
  }

  /**
   * A batch gives way to a table's lock within moments. While `pauseAt(table)` is held, one that is about to write to
   * any of these tables stays there instead, with its own locks.
   */
  async allowPauses(...tables: string[]) {
    await this.sql(`create function pause() returns trigger language plpgsql set lock_timeout = 0
        as 'begin perform pg_advisory_xact_lock_shared(hashtext(tg_argv[0])); return null; end';
      ${tables.map((table) => `create trigger pause before insert or update on ${table} execute function pause('${table}');`).join('')}`);
  }

  async holding(lock: string, meanwhile: () => Promise<void>) {
    const holder = new pg.Client(this.addresses.databaseUrl);
    await holder.connect();
    try {
      await holder.query(`begin; ${lock}`);
      await meanwhile();
    } finally {
      await holder.end();
    }
  }

  /**
   * Holds `lock` while it starts each of `steps`, and lets go once all wait in the database. They so surely overlap,
   * and have come in this order.
   */
  async overlapping<Answer>(lock: string, ...steps: (() => PromiseLike<Answer>)[]) {
    const answers: PromiseLike<Answer>[] = [];
    await this.holding(lock, async () => {
      for (const step of steps) await this.untilWaiting(answers.push(Promise.resolve(step())));
    });
    return Promise.all(answers);
  }

  /** The JSON lines that the product's processes have logged so far. */
  logs() {
    const lines = readFileSync(this.addresses.logFile, 'utf8').split('\n').slice(0, -1);
    return lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  }

  private tokenOf({ email: username, password }: { email: string; password: string }) {
    return this.grant({ grant_type: 'password', client_id: 'wallet-client', username, password });
  }

  private async grant(form: object): Promise<string> {
    const path = '/realms/wallet-realm/protocol/openid-connect/token';
    return (
      await request(this.addresses.identity.baseUrl)
        .post(path)
        .ca(this.addresses.ca)
        .type('form')
        .send(form)
        .expect(200)
    ).body.access_token;
  }
}
