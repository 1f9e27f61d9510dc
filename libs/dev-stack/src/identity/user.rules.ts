import { Refusal } from './refusal.error';

const MAX_NAME_LENGTH = 255;
const PROHIBITED_IN_NAMES = /[<>&"$%!#?§;*~/\\|^=[\]{}()\u2028\u2029\p{Cc}]/u;
const EMAIL = /^(?=[^@]{1,64}@)[^\s@"(),.:;<>[\]\\]+(\.[^\s@"(),.:;<>[\]\\]+)*@[^\s@.]+(\.[^\s@.]+)*$/;

export interface Profile {
  email: string;
  firstName?: string;
  lastName?: string;
}

export class PasswordRefusal extends Refusal {
  constructor(
    rule: string,
    readonly reason: string,
  ) {
    super(400, { error: `invalidPassword${rule}Message`, error_description: reason });
  }
}

/** The checks of Keycloak's default user profile. */
export function checkProfile(profile: Profile): void {
  const errors: { field: string; errorMessage: string; params: unknown[] }[] = [];
  const refuse = (field: string, errorMessage: string, ...params: unknown[]): void => {
    errors.push({ field, errorMessage, params: [field, ...params] });
  };

  if (!EMAIL.test(profile.email)) refuse('email', 'error-invalid-email', profile.email);
  for (const field of ['lastName', 'firstName'] as const) {
    const name = profile[field] ?? '';
    if (name.length > MAX_NAME_LENGTH) refuse(field, 'error-invalid-length-too-long', null, MAX_NAME_LENGTH);
    if (PROHIBITED_IN_NAMES.test(name)) refuse(field, 'error-person-name-invalid-character');
  }
  if (errors.length > 0) throw new Refusal(400, errors.length === 1 ? errors[0] : { errors });
}

export function checkPassword(policy: string, password: string, username: string): void {
  const refuse = (rule: string, reason: string): never => {
    throw new PasswordRefusal(rule, `Invalid password: ${reason}.`);
  };

  for (const rule of policy.split(' and ')) {
    const [name, limit = ''] = rule.split(/[()]/);
    switch (name) {
      case 'length':
        if (password.length < Number(limit)) refuse('MinLength', `minimum length ${limit}`);
        break;
      case 'maxLength':
        if (password.length > Number(limit)) refuse('MaxLength', `maximum length ${limit}`);
        break;
      case 'notUsername':
        if (password.toLowerCase() === username) refuse('NotUsername', 'must not be equal to the username');
        break;
      default:
        throw new Error(`The identity stand-in does not know the password rule ${rule}.`);
    }
  }
}
