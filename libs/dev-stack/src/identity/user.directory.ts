import { randomUUID } from 'node:crypto';
import { hashPassword, verifyPassword } from './password.hasher';
import { defaultRoles, type Realm } from './realm.model';
import { RecordStore } from './record.store';
import { invalidGrant, Refusal } from './refusal.error';
import { checkPassword, checkProfile, type Profile } from './user.rules';

/** The email is also the user name. */
export interface User extends Profile {
  id: string;
  enabled: boolean;
  emailVerified?: boolean;
  attributes?: { locale: string[] };
  groups: string[];
  roles: string[];
  createdTimestamp: number;
  passwordHash?: string;
  /** If it has changed since the login was made. */
  passwordSetAtMs?: number;
}

export class UserDirectory {
  private readonly store: RecordStore<User>;
  private readonly failures = new Map<string, { count: number; lockedUntilMs: number }>();

  constructor(
    home: string,
    private readonly realm: Realm,
  ) {
    this.store = new RecordStore(home, 'users');
  }

  get(id: string): User {
    const user = this.store.get(id);
    if (!user) throw new Refusal(404, { error: 'User not found' });
    return user;
  }

  findByEmail(email: string): User | undefined {
    const wanted = email.toLowerCase();
    return this.store.filter((user) => user.email === wanted)[0];
  }

  rolesOf(user: User): string[] {
    const inherited = this.realm.groups.filter(({ name }) => user.groups.includes(name));
    return [
      ...new Set([
        ...defaultRoles(this.realm),
        ...user.roles,
        ...inherited.flatMap((group) => group.realmRoles),
      ]),
    ];
  }

  create(
    details: Profile & Pick<User, 'enabled' | 'emailVerified' | 'groups' | 'attributes'>,
    password?: string,
  ): User {
    const passwordHash = password === undefined ? undefined : hashPassword(password);
    const email = this.checked(details);
    if (password !== undefined) checkPassword(this.realm.passwordPolicy, password, email);
    return this.store.put({
      ...details,
      id: randomUUID(),
      email,
      roles: [],
      createdTimestamp: Date.now(),
      passwordHash,
    });
  }

  update(id: string, changes: Partial<Omit<User, 'id'>>): void {
    const user = { ...this.get(id), ...changes };
    this.store.put({ ...user, email: this.checked(user, id) });
  }

  setPassword(user: User, password: string): void {
    checkPassword(this.realm.passwordPolicy, password, user.email);
    this.update(user.id, { passwordHash: hashPassword(password), passwordSetAtMs: Date.now() });
  }

  delete(user: User): void {
    this.store.delete(user);
    this.forgetFailures(user);
  }

  forgetFailures(user: User): void {
    this.failures.delete(user.id);
  }

  authenticate(email: string, password: string): User {
    const user = this.findByEmail(email);
    const matches = verifyPassword(password, user?.passwordHash);
    if (!user || !this.admitAttempt(user.id, matches)) throw invalidGrant('Invalid user credentials');
    if (!user.enabled) throw invalidGrant('Account disabled');
    if (!user.firstName || !user.lastName) throw invalidGrant('Account is not fully set up');
    return user;
  }

  /** Answers with the email as it is stored. `ownId` is the user who may have it already. */
  private checked(profile: Profile, ownId?: string): string {
    const holder = this.findByEmail(profile.email);
    if (holder && holder.id !== ownId)
      throw new Refusal(409, { errorMessage: 'User exists with same email' });
    checkProfile(profile);
    return profile.email.toLowerCase();
  }

  /** Brute-force protection. A locked login answers as a wrong password does. */
  private admitAttempt(userId: string, passwordMatches: boolean): boolean {
    const { count, lockedUntilMs } = this.failures.get(userId) ?? { count: 0, lockedUntilMs: 0 };
    if (Date.now() < lockedUntilMs) return false;
    if (passwordMatches) this.failures.delete(userId);
    else if (this.realm.bruteForceProtected) {
      const waitSeconds =
        this.realm.waitIncrementSeconds * Math.floor((count + 1) / this.realm.failureFactor);
      this.failures.set(userId, { count: count + 1, lockedUntilMs: Date.now() + waitSeconds * 1000 });
    }
    return passwordMatches;
  }
}
