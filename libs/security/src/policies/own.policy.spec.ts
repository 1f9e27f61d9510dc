import { toCaller } from '../caller.mapper';
import { Authorize } from '../guards/authorize.decorator';
import { definePolicy } from './own.policy';

const callerWith = (claims: object) => toCaller({ sub: 'a', azp: 'site', ...claims }, 'wf-');
const realm = (...roles: string[]) => ({ realm_access: { roles } });
const SERVICE = { client_id: 'site' };

describe('a policy of an application', () => {
  it.each([
    [{ roles: ['editor', 'chief'] }, realm('chief'), realm('Chief', 'wf-editor')],
    [{ roles: ['editor'] }, realm('editor'), { ...realm('editor'), ...SERVICE }],
    [{ roles: ['editor'] }, realm('editor'), { ...realm('editor'), client_id: 'another' }],
    [{ roles: ['editor'], callers: 'services' }, { ...realm('editor'), ...SERVICE }, realm('editor')],
    [{ roles: ['editor'], callers: 'any' }, { ...realm('editor'), ...SERVICE }, SERVICE],
    [{ scopes: ['a', 'b'] }, { scope: 'b c a' }, { scope: 'a bb' }],
    [{ roles: ['editor'], scopes: ['a'] }, { ...realm('editor'), scope: 'a' }, realm('editor')],
    [
      { clientRoles: { one: ['a', 'b'], two: ['c'] } },
      { resource_access: { one: { roles: ['b'] }, two: { roles: ['c'] } } },
      { resource_access: { one: { roles: ['b', 'c'] }, two: null } },
    ],
    [{ when: ({ claims }) => claims.tenant === 'a' }, { tenant: 'a' }, { tenant: 'b' }],
  ] as const)('with %j passes %j, and not %j', (requirements, passing, failing) => {
    const { passes } = definePolicy('It', requirements);
    expect([passes(callerWith(passing)), passes(callerWith(failing))]).toEqual([true, false]);
  });

  it('is not passed by a promise, or by malformed claims', () => {
    expect(definePolicy('It', { when: async () => false }).passes(callerWith({}))).toBe(false);
    const malformed = callerWith({ realm_access: { roles: 'editor' }, resource_access: 'a', scope: ['a'] });
    for (const requirements of [{ roles: ['editor'] }, { clientRoles: { 0: ['a'] } }, { scopes: ['a'] }])
      expect(definePolicy('It', requirements).passes(malformed)).toBe(false);
  });

  it.each([
    {},
    { role: ['a'] },
    { roles: undefined },
    { roles: 'a' },
    { scopes: [] },
    { clientRoles: {} },
    { clientRoles: { a: undefined } },
  ])('is refused as %j, which would let too many in', (requirements) =>
    expect(() => definePolicy('It', requirements)).toThrow('The policy It'),
  );

  it('cannot be named by a text', () => expect(() => Authorize('Editor')).toThrow('definePolicy'));
});

describe('a caller', () => {
  it('cannot be changed by one request for the next, and keeps its claims out of JSON', () => {
    const caller = callerWith({ ...realm('editor'), email: 'a@example.com', address: { city: 'Ankara' } });

    expect(() => caller.realmRoles.push('chief')).toThrow();
    expect(() => (caller.claims.address.city = 'Oslo')).toThrow();
    expect(JSON.stringify(caller)).toContain('a@example.com');
    expect(JSON.stringify(caller)).not.toContain('Ankara');
  });
});
