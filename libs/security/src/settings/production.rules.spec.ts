import { unsafeSecurityReasons } from './production.rules';

function reasonsFor(Database__ConnectionString: string) {
  const fromVault = { Database__ConnectionString, Redis__Url: 'rediss://cache.invalid' };
  return unsafeSecurityReasons({ Keycloak__BaseUrl: 'https://login.invalid', ...fromVault }, fromVault);
}

describe('a password inside a URL', () => {
  it.each([
    'postgres://app:postgres@db.invalid/wallet',
    'postgres://app:ChangeMe@db.invalid/wallet',
    'postgres://app:${DB_PASSWORD}@db.invalid/wallet',
    'postgres://app:wallet%2Ddev%2Dpassword@db.invalid/wallet',
    'postgres://app@db.invalid/wallet?password=postgres',
  ])('is a known development secret in %s', (url) => {
    expect(reasonsFor(url)).toEqual(['Database__ConnectionString holds a known development secret']);
  });

  it.each(['postgres://postgres:k3%Zq-postgres@db.invalid/postgres', 'postgres://app@db.invalid/wallet'])(
    'is none in %s',
    (url) => expect(reasonsFor(url)).toEqual([]),
  );
});
