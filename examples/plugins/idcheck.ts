import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import { Controller, Headers, Post } from '@nestjs/common';
import {
  AllowAnonymous,
  Authorize,
  type Caller,
  createZodDto,
  CurrentUser,
  Customers,
  defineError,
  defineModule,
  definePlugin,
  DomainError,
  Kyc,
  ModuleSettings,
  Operation,
  Policy,
  RawBody,
  setting,
  Store,
  z,
} from 'wallet-framework';

const settings = { Secret: setting.text.min(32) };

const AlreadyVerified = defineError('already_verified', 'conflict', 'Your identity is verified already.');
const BadSignature = defineError('bad_signature', 'forbidden', 'The signature does not fit the body.');
const BadResult = defineError('bad_result', 'invalid', 'The body is not the result of a check begun here.');

class CheckDto extends createZodDto(
  z.object({ id: z.uuid() }).meta({ id: 'IdCheck', example: { id: '5f0c2a1e-8b3d-4c7a-9e61-2d4f7b9a0c35' } }),
) {}

const resultSchema = z.object({ id: z.uuid(), outcome: z.enum(['approved', 'rejected']) });

function readResult(body: Buffer, signature: string, secret: string): z.output<typeof resultSchema> {
  const expected = Buffer.from(createHmac('sha256', secret).update(body).digest('hex'));
  const given = Buffer.from(signature);
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) throw new BadSignature();
  try {
    return resultSchema.parse(JSON.parse(body.toString()));
  } catch {
    throw new BadResult();
  }
}

/** A rejection is final, and only a customer's newest check counts, in whatever order the results arrive. */
const STORE_RESULT = `
  update idcheck.checks set outcome = case outcome when 'rejected' then outcome else $2 end where id = $1
  returning customer_id, version, outcome = 'approved' and not exists (
    select from idcheck.checks later where later.customer_id = checks.customer_id and later.begun_at > checks.begun_at
  ) as verifies`;

@Controller('api/v1/idcheck')
class CheckController {
  constructor(
    private readonly store: Store,
    private readonly customers: Customers,
    private readonly kyc: Kyc,
    private readonly config: ModuleSettings<typeof settings>,
  ) {}

  @Post('checks')
  @Authorize(Policy.Customer)
  @Operation('Begin a check, whose id goes to the provider', {
    answers: { 200: CheckDto },
    errors: [AlreadyVerified],
  })
  async begin(@CurrentUser() caller: Caller): Promise<CheckDto> {
    const { id: customerId, kycStatus, version } = await this.customers.byIdentity(caller.id);
    if (kycStatus !== 'Unverified' && kycStatus !== 'EmailVerified') throw new AlreadyVerified();
    const id = randomUUID();
    await this.store.query('insert into idcheck.checks values ($1, $2, $3)', [id, customerId, version]);
    return { id };
  }

  /** Safe to repeat at any time: the provider retries whatever fails, and a replay gains nothing. */
  @Post('callback')
  @AllowAnonymous()
  @Operation("Take a check's result", { answers: { 204: null }, errors: [BadSignature, BadResult] })
  async callback(@RawBody() body: Buffer, @Headers('x-signature') signature?: string): Promise<void> {
    const { id, outcome } = readResult(body, signature ?? '', this.config.current.Secret);
    const [check] = await this.store.query<{ customerId: string; version: number; verifies: boolean }>(
      STORE_RESULT,
      [id, outcome],
    );
    if (!check) throw new BadResult();
    if (!check.verifies) return;
    try {
      await this.kyc.set(check.customerId, {
        kycStatus: 'IdentityVerified',
        version: check.version,
        evidence: id,
      });
    } catch (error) {
      // The customer has changed since the check began: by this very result, a new name or an officer's decision.
      if (!(error instanceof DomainError && error.code === 'changed_meanwhile')) throw error;
    }
  }
}

export const idcheck = definePlugin({
  name: 'idcheck',
  modules: [
    defineModule({
      name: 'idcheck',
      port: 7101,
      prefixes: ['idcheck'],
      may: ['customers.read', 'customers.kyc'],
      settings,
      migrations: {
        '0001-checks': `
          create table idcheck.checks (
            id uuid primary key, customer_id uuid not null, version integer not null,
            begun_at timestamptz not null default now(), outcome text);
          create index on idcheck.checks (customer_id)`,
      },
      controllers: [CheckController],
    }),
  ],
});
