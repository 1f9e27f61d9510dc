import { Logger } from '@nestjs/common';
import { LoginDirectory } from './login.directory';

const STORAGE = { errorMessage: 'Could not update user!' };
const PROFILE = { field: 'birthdate', errorMessage: 'error-user-attribute-required' };
const person = {
  email: 'someone@example.com',
  firstName: 'Ada',
  lastName: '',
  password: 'a long pass phrase',
};

/** A directory whose Keycloak answers every change with this 400. */
function refusing(data: object): LoginDirectory {
  const http = { axiosRef: { request: () => Promise.resolve({ status: 400, data }) } };
  const settings = { current: { Keycloak: { BaseUrl: 'http://127.0.0.1', Realm: 'wallet-realm' } } };
  return new LoginDirectory(http as never, settings as never, { revoke: () => undefined } as never);
}

beforeAll(() => Logger.overrideLogger(false));

describe("Keycloak's 400", () => {
  it("is the caller's fault if it names the password, or another field that was sent", async () => {
    await expect(refusing({ error: 'invalidPasswordMinDigitsMessage' }).create(person)).rejects.toThrow(
      /^password is refused/,
    );
    await expect(refusing({ field: 'firstName' }).update('id', { firstName: 'A' })).rejects.toThrow(
      /^firstName is refused/,
    );
  });

  it('is an outage, and so is tried again, if Keycloak could not store the login', async () => {
    const logins = refusing(STORAGE);
    for (const attempt of [
      () => logins.create(person),
      () => logins.update('id', { firstName: 'A' }),
      () => logins.end('id'),
    ])
      await expect(attempt()).rejects.toMatchObject({ code: 'service_unavailable' });
  });

  it("is the operator's to mend if it names a field that was not sent", async () => {
    await expect(refusing(PROFILE).create(person)).rejects.toMatchObject({ code: 'service_unavailable' });
    await expect(refusing(PROFILE).update('id', { firstName: 'A' })).rejects.toMatchObject({
      code: 'login_not_managed',
    });
  });
});
