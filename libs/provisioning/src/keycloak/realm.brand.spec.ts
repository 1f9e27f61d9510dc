import { Plan } from '../plan';
import { ensureBrand } from './realm.brand';
import { RealmWork } from './realm.work';

/** Provisions a Keycloak that has these themes, and no list of passwords. */
async function provisioned(themes: string[]): Promise<{ plan: Plan; realm: object }> {
  const realm = { attributes: {} };
  const admin = {
    find: (path: string) => Promise.resolve(path === '' ? realm : {}),
    call: () => Promise.resolve(''),
    loginThemes: () => Promise.resolve(themes),
    update: (change: (known: object) => object) =>
      'passwordPolicy' in change(realm)
        ? Promise.reject(new Error('Keycloak refused PUT  with 500: Failed to update realm'))
        : Promise.resolve(Object.assign(realm, change(realm))),
  };
  const plan = new Plan();
  await ensureBrand(new RealmWork(admin as never, plan), {});
  return { plan, realm };
}

describe('on a server that lacks', () => {
  it('the theme, provision says so, and still words the pages', async () => {
    const { plan, realm } = await provisioned(['keycloak.v2']);

    expect(plan.notes).toEqual([expect.stringContaining('lacks the theme')]);
    expect(plan.changes.join()).toContain('word its pages and mails in the language de');
    expect(realm).not.toHaveProperty('loginTheme');
  });

  it('the list of passwords, provision says so, and goes on', async () => {
    const { plan, realm } = await provisioned(['wallet']);

    expect(plan.notes).toEqual([expect.stringContaining('refused the list')]);
    expect(realm).toMatchObject({ loginTheme: 'wallet' });
  });
});
