import { z } from 'zod';
import { digitsOf } from '@app/money';
import { createZodDto, field, issue, shown } from '@app/platform';

const refreshToken = field.text(8_192);

const CODE_DIGITS = 6;
const NO_CODE = 'must be the digits that your authenticator app shows';

/** Apps show a code in groups, and a JSON number has lost its leading zeros. A blank is no code. */
const oneTimeCode = z
  .union([z.string(), z.number()], { error: NO_CODE })
  .transform((code) => (typeof code === 'number' ? String(code).padStart(CODE_DIGITS, '0') : digitsOf(code)))
  .refine((code) => /^\d{0,10}$/.test(code), issue('not_a_one_time_code', NO_CODE))
  .transform((code) => (code === '' ? undefined : code))
  .optional();

const login = z
  .strictObject({
    grant_type: field
      .text(100)
      .optional()
      .meta({ description: '`password`, the default, or `refresh_token`.' }),
    client_id: field.text(100).optional(),
    username: field.name(1, 254).optional(),
    password: field.verbatim(1, 128).optional().meta({ format: 'password' }),
    otp: oneTimeCode.meta({ description: 'The one-time code of someone who has set up a second factor.' }),
    totp: oneTimeCode.meta({ description: 'Another name for `otp`.' }),
    refresh_token: refreshToken.optional(),
    scope: field.optionalText,
  })
  .meta({ id: 'Login', example: { username: 'customer1@example.com', password: 'wallet-dev-password' } });

/** As much of a login as tells which grant it asks for. */
export const grantChoice = z
  .looseObject({ grant_type: login.shape.grant_type })
  .transform(
    ({ grant_type: named, refresh_token: token, password }) =>
      named ?? (token && !password ? 'refresh_token' : 'password'),
  );

export class LoginDto extends createZodDto(login) {}

export class LogoutDto extends createZodDto(
  z
    .strictObject({ refresh_token: refreshToken, client_id: field.text(100).optional() })
    .meta({ id: 'Logout', example: { refresh_token: 'eyJhbGciOi...' } }),
) {}

export class TokensDto extends createZodDto(
  z
    .looseObject({
      access_token: z.string(),
      expires_in: shown.integer,
      refresh_token: z.string(),
      refresh_expires_in: shown.integer,
      token_type: z.string(),
    })
    .meta({
      id: 'Tokens',
      example: {
        access_token: 'eyJhbGciOi...',
        expires_in: 300,
        refresh_token: 'eyJhbGciOi...',
        refresh_expires_in: 1800,
        token_type: 'Bearer',
      },
    }),
) {}

export class OAuthErrorDto extends createZodDto(
  z.looseObject({ error: z.string(), error_description: z.string().optional() }).meta({
    id: 'OAuthError',
    example: { error: 'invalid_grant', error_description: 'Invalid user credentials' },
  }),
) {}

/** OAuth clients send a form, with empty values for what they lack, such as `client_secret=`. */
export function fromFormOrJson(body: unknown): unknown {
  return body instanceof URLSearchParams
    ? Object.fromEntries([...body].filter(([, value]) => value !== ''))
    : body;
}
