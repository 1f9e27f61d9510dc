import type { Plan } from '../plan';
import type { RealmAdmin } from './realm.admin';
import type { Realm } from './realm.file';

/** The realm attribute that lists the steps which `once` has taken. */
const DONE = 'wallet.provisioned';

/** One run's work on a realm. In a dry run, the realm and whatever an earlier step would make may be missing. */
export class RealmWork {
  constructor(
    readonly admin: RealmAdmin,
    private readonly plan: Plan,
  ) {}

  realm(): Promise<Realm | undefined> {
    return this.admin.find('');
  }

  change(text: string, apply: () => unknown): Promise<void> {
    return this.plan.change('Keycloak', text, apply);
  }

  note(text: string): void {
    this.plan.note('Keycloak', text);
  }

  refuse(reason: string): void {
    this.plan.refuse(reason);
  }

  async hasDone(step: string): Promise<boolean> {
    return (await this.stepsDone()).includes(step);
  }

  /** For a change that the operator may undo later. `apply` must be repeatable, since a run can be cut short. */
  async once(step: string, text: string, apply: () => unknown): Promise<void> {
    const done = await this.stepsDone();
    if (done.includes(step)) return;
    await this.change(text, async () => {
      await apply();
      await this.admin.update(({ attributes }) => ({
        attributes: { ...attributes, [DONE]: [...done, step].join(',') },
      }));
    });
  }

  async ensureAttribute(name: string, value: string, text: string): Promise<void> {
    if ((await this.realm())?.attributes[name] === value) return;
    await this.change(text, () =>
      this.admin.update(({ attributes }) => ({ attributes: { ...attributes, [name]: value } })),
    );
  }

  async ensureRole(role: { name: string; description: string }): Promise<void> {
    if (!(await this.admin.find(`/roles/${role.name}`)))
      await this.change(`add the role ${role.name}`, () => this.admin.call('POST', '/roles', role));
  }

  /** Adds the role at `rolePath` to a list of roles, such as a group's. `listPath` is unknown in a dry run only. */
  async ensureListed(text: string, listPath: string | undefined, rolePath: string): Promise<void> {
    const listed = listPath ? await this.admin.find<{ id: string }[]>(listPath) : undefined;
    const role = listed && (await this.admin.find<{ id: string }>(rolePath));
    if (listed?.some(({ id }) => id === role?.id)) return;
    await this.change(text, () => this.admin.call('POST', listPath ?? '', [role]));
  }

  private async stepsDone(): Promise<string[]> {
    return (await this.realm())?.attributes[DONE]?.split(',') ?? [];
  }
}
